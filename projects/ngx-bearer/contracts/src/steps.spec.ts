import { HttpHeaders } from '@angular/common/http';
import { injectLogin, withCookieSession } from 'ngx-bearer';
import { djangoAllauth, laravelSanctum, ruoyi, springSession } from 'ngx-bearer/contracts';
import { answered, inTab, linesOf } from '../../spec/account-tab';
import { FakeBrowser, useFakeBrowser } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { track } from '../../spec/outcomes';

const AUTH = '/_allauth/browser/v1/auth';
const CREDENTIALS = { username: 'editor', password: 'secret' };
const flows = (...list: object[]) => ({ data: { flows: list } });
const pending = (id: string, more = {}) => flows({ id, is_pending: true, ...more });
const replyOf = (status: number, body: unknown) => ({
  status,
  body,
  url: null,
  headers: new HttpHeaders(),
});

describe("the presets' logins and steps", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  async function formFor(preset, whoAmI = 401) {
    const tab = await browser.open({ apiUrl: '/' }, [withCookieSession({ ...preset, csrf: null })]);
    await browser.network.one('').reply(whoAmI, {});
    return inTab(tab, injectLogin);
  }

  for (const [body, kind, methods] of [
    [
      pending('mfa_authenticate', { types: ['recovery_codes', 'totp', 'webauthn'] }),
      'totp',
      ['totp', 'recovery-code', 'passkey'],
    ],
    [pending('mfa_authenticate', { types: ['webauthn'] }), 'passkey', ['passkey']],
    [pending('verify_phone'), 'verify-phone', ['phone-code']],
    [pending('provider_signup'), 'provider-signup', undefined],
    [pending('yet_to_be_invented'), 'yet-to-be-invented', undefined],
  ] as any) {
    it(`allauth opens the step ${kind} with the methods ${methods}`, async () => {
      const login = await formFor(djangoAllauth());
      await answered(browser.network, login.submit(CREDENTIALS), [401, body]);
      expect({
        kind: login.step()?.kind,
        methods: login.step()?.methods,
        error: login.error(),
      }).toEqual({ kind, methods, error: null });
    });
  }

  it('allauth signs in after its question of trust, and takes a passkey', async () => {
    const login = await formFor(djangoAllauth());
    await answered(browser.network, login.submit(CREDENTIALS), [401, pending('mfa_authenticate')]);
    const user = { data: { user: { id: 1 } } };
    expect(
      await answered(
        browser.network,
        login.answer({ passkey: 'p' }),
        [401, pending('mfa_trust')],
        [200],
        [200, user],
      ),
    ).toBeTrue();
    expect(linesOf(browser.network, 2).slice(0, 2)).toEqual([
      `POST ${AUTH}/webauthn/authenticate {"credential":"p"}`,
      `POST ${AUTH}/2fa/trust {"trust":false}`,
    ]);
  });

  it("allauth's step-up lists the methods that one call answers", () => {
    const { readStepUp } = djangoAllauth() as any;
    const demand = flows(
      { id: 'reauthenticate' },
      { id: 'reauthenticate_by_code' },
      { id: 'mfa_reauthenticate' },
    );
    const step = readStepUp(replyOf(401, { ...demand, meta: { is_authenticated: true } }));
    expect(step.methods).toEqual(['password', 'totp']);
    expect(
      [{ password: 'p' }, { code: '1' }, { recoveryCode: '2' }, { passkey: {} }].map((fields) =>
        step.answer(fields).url.slice(AUTH.length),
      ),
    ).toEqual([
      '/reauthenticate',
      '/2fa/reauthenticate',
      '/2fa/reauthenticate',
      '/webauthn/reauthenticate',
    ]);
    expect(readStepUp(replyOf(401, demand))).toBeNull();
    expect(
      [423, 403].map((status) => laravelSanctum().readStepUp!(replyOf(status, {}))?.methods),
    ).toEqual([['password'], undefined]);
  });

  for (const [preset, replies, fields] of [
    [djangoAllauth({ loginBy: 'email' }), [], ['email']],
    [laravelSanctum({ loginBy: 'username' }), [], ['username']],
    [laravelSanctum(), [[422, { errors: { username: ['Required'] } }]], ['email', 'username']],
  ] as any) {
    it(`sends the name as ${fields.join(', then as ')}`, async () => {
      await answered(
        browser.network,
        (await formFor(preset)).submit(CREDENTIALS),
        ...replies,
        [422],
      );
      expect(
        browser.network
          .sent('/login')
          .map(({ request }) =>
            Object.keys(request.body).find((name) => request.body[name] === 'editor'),
          ),
      ).toEqual(fields);
    });
  }

  it('Laravel logs out a user whom "who am I" keeps out, before the next login', async () => {
    const login = await formFor(laravelSanctum());
    await answered(
      browser.network,
      login.submit(CREDENTIALS),
      [200],
      [403, { message: 'Not verified.' }],
    );
    expect(login.error()?.serverMessage).toBe('Not verified.');
    const next = track(login.submit(CREDENTIALS));
    await settle();
    await browser.network.one('/login').reply(200, null, { Location: '/home' });
    for (const [path, body] of [['/logout'], ['/login'], ['/user', { id: 2 }]] as any)
      await browser.network.one(path).reply(200, body);
    expect(next.value).toBeTrue();
  });

  it("Spring's redirect for a missing factor is a step, and no wrong password", async () => {
    const login = await formFor(springSession());
    await answered(browser.network, login.submit(CREDENTIALS), [200]);
    await browser.network
      .one('/auth/me')
      .reply(401, null, { Location: '/login?factor.type=ott&factor.reason=missing' });
    expect({ kind: login.step()?.kind, error: login.error() }).toEqual({
      kind: 'ott',
      error: null,
    });
  });

  it("RuoYi's 500 rejects an updateWith with its message, and reaches the app's own request as it is", async () => {
    const tab = await browser.open({ contract: { ...ruoyi(), profile: null } });
    await tab.auth.setSession({ accessToken: 'a1' });
    const refusal = { code: 500, msg: 'Wrong old password' };
    const [update, own] = [track(tab.auth.updateWith({ url: '/password' })), tab.get()];
    await settle();
    for (const exchange of browser.network.open()) await exchange.reply(200, refusal);
    expect([update.error.code, update.error.serverMessage, own.value]).toEqual([
      'rejected',
      refusal.msg,
      refusal,
    ]);
  });
});
