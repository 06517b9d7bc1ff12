import { runInInjectionContext } from '@angular/core';
import { HttpResponse, http } from 'msw';
import { injectLogin, injectStepUp, withCookieSession, withStepUp } from 'ngx-bearer';
import { injectAccount, injectTotp } from 'ngx-bearer/account';
import { standardSteps } from 'ngx-bearer/contracts';
import {
  MockAuthServer,
  MockMail,
  cookieSessionDialect,
  createMockAuthServer,
  totpCode,
} from 'ngx-bearer/msw';
import { Secret, TOTP } from 'otpauth';
import { withAccount } from '../../spec/account-tab';
import { settle } from '../../spec/fake-clock';
import { useMswTabs } from '../../spec/msw-tabs';

const NEW_USER = { username: ' author ', email: 'Author@example.test', password: 'long enough' };

for (const kind of ['tokens', 'a cookie session']) {
  describe(`the mock server's account, with ${kind}`, () => {
    const tabs = useMswTabs();
    let server: MockAuthServer;
    let announced: MockMail[];

    async function start(options = {}) {
      const dialect = kind === 'tokens' ? undefined : cookieSessionDialect();
      announced = [];
      server = createMockAuthServer({
        apiUrl: '/api',
        storage: 'memory',
        dialect,
        onMail: (mail) => announced.push(mail),
        ...options,
      });
      tabs.serve(
        ...server.handlers,
        http.get(
          '/api/secrets',
          server.protect(() => HttpResponse.json('yours'), { stepUp: true }),
        ),
        http.post(
          '/api/by-key',
          server.loginBy(async ({ request }) => (await request.json()).owner),
        ),
      );
      const steps = standardSteps();
      const tab = tabs.open(
        dialect ? {} : { contract: steps },
        'xhr',
        [],
        [withAccount(), withStepUp(), ...(dialect ? [withCookieSession(steps)] : [])],
      );
      await tab.auth.ready();
      return runInInjectionContext(tab.injector, () => ({
        ...tab,
        account: injectAccount(),
        totp: injectTotp(),
        form: injectLogin(),
        stepUp: injectStepUp(),
      }));
    }
    const lastKey = async () => ({
      key: new URL((await server.mailbox()).at(-1)!.link, location.href).searchParams.get('key'),
    });
    const untilAsked = async (stepUp) => {
      while (!stepUp.step()) await settle();
    };

    it('refuses bad fields, and lets a new user in once a mailed link has confirmed the address', async () => {
      const { account, form, auth } = await start();
      await account.signUp({ username: 'admin', email: 'nobody', password: 7 });
      expect(Object.keys(account.fieldErrors())).toEqual(['username', 'email', 'password']);
      await account.signUp(NEW_USER);
      await form.submit(NEW_USER);
      expect([account.outcome(), form.error()?.serverMessage]).toEqual([
        'confirm-email',
        'Confirm your email address first.',
      ]);
      const first = await lastKey();
      await account.resendVerification({ email: 'author@example.test' });
      expect([
        await account.verifyEmail(await lastKey()),
        await account.verifyEmail(first),
      ]).toEqual([true, false]);
      await form.submit({ ...NEW_USER, username: NEW_USER.email });
      expect(auth.user().username).toBe('author');
      expect(announced).toEqual(await server.mailbox());
    });

    it('answers the same whether or not an address is known', async () => {
      const { account } = await start();
      const answers = [
        await account.signUp({ email: 'editor@example.test', password: 'long enough' }),
        await account.forgotPassword({ email: 'nobody@example.test' }),
        await account.resendVerification({ email: 'editor@example.test' }),
      ];
      expect({ answers, mails: await server.mailbox() }).toEqual({
        answers: [true, true, true],
        mails: [],
      });
    });

    it('resets a password once, and changes it without a sign-out', async () => {
      const { account, login, auth } = await start({
        links: { resetPassword: '/reset?from=mail' },
      });
      await account.forgotPassword({ email: 'editor@example.test' });
      const link = await lastKey();
      const tries = ['short', 'second secret', 'third secret'];
      const results: boolean[] = [];
      for (const password of tries)
        results.push(await account.resetPassword({ ...link, password }));
      expect(results).toEqual([false, true, false]);
      await login('editor', 'second secret');
      await account.changePassword({ currentPassword: 'editor', password: 'third secret' });
      expect(Object.keys(account.fieldErrors())).toEqual(['currentPassword']);
      expect(
        await account.changePassword({
          currentPassword: 'second secret',
          password: 'third secret',
        }),
      ).toBeTrue();
      await auth.refresh();
      expect(auth.user().username).toBe('editor');
    });

    it('sets up an authenticator through a step-up, takes its real codes, and each recovery code once', async () => {
      const { totp, form, stepUp, login, auth } = await start({ stepUp: true });
      await login('editor');
      const beginning = totp.begin();
      await untilAsked(stepUp);
      expect([
        await stepUp.answer({ password: 'wrong' }),
        await stepUp.answer({ code: '123456' }),
      ]).toEqual([false, false]);
      await stepUp.answer({ password: 'editor' });
      await beginning;
      const app = new TOTP({ secret: Secret.fromBase32(totp.secret()!.key) });
      expect([
        await totp.newRecoveryCodes(),
        await totp.confirm({ code: 'none' }),
        await totp.confirm({ code: app.generate() }),
        await totp.begin(),
      ]).toEqual([false, false, true, true]);
      await totp.newRecoveryCodes();
      const [recoveryCode] = totp.recoveryCodes()!;

      const results: boolean[] = [];
      for (const answer of [
        { recoveryCode },
        { recoveryCode },
        { recoveryCode: 'recovery' },
        { code: app.generate() },
      ]) {
        await auth.logout();
        await form.submit({ username: 'editor', password: 'editor' });
        results.push(await form.answer(answer));
      }
      expect(results).toEqual([true, false, false, true]);
      const turningOff = totp.turnOff();
      await untilAsked(stepUp);
      expect(stepUp.step()!.methods).toEqual(['password', 'totp', 'recovery-code']);
      await stepUp.answer({ code: app.generate() });
      await turningOff;
      await totp.load();
      expect(totp.isOn()).toBeFalse();
    });

    it("demands a step-up for a route of one's own, and signs in by a check of one's own", async () => {
      const { auth, get, stepUp, totp } = await start();
      await expectAsync(auth.loginWith({ url: '/by-key', body: {} })).toBeRejectedWithError(
        /rejected/,
      );
      await auth.loginWith({ url: '/by-key', body: { owner: 'viewer' } });
      expect(await totp.begin()).toBeTrue();
      const secrets = get('/api/secrets');
      await untilAsked(stepUp);
      await stepUp.answer({ password: 'viewer' });
      expect(await secrets).toBe('yours');
    });
  });
}

it("totpCode gives RFC 6238's codes", async () => {
  const key = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
  expect([await totpCode(key, 59_000), await totpCode(key, 1_111_111_109_000)]).toEqual([
    '287082',
    '081804',
  ]);
});
