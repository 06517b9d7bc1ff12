import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import {
  Login,
  injectLogin,
  withCookieSession,
  withReauthentication,
  withTracing,
} from 'ngx-bearer';
import { aspNetIdentity, djangoAllauth, laravelSanctum } from 'ngx-bearer/contracts';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { grantFor } from '../../../spec/routed-tab';
import { Tab } from '../../../spec/tab';

const CREDENTIALS = { username: 'editor', password: 'secret' };
const HALF_WAY = { next: 'totp', token: 'half-way' };

// Real servers prove the presets' steps in e2e/interop.
describe('injectLogin', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  let login: Login;
  let seenCredentials: unknown[];
  useFakeBrowser(
    (fresh) => (
      (browser = Object.assign(fresh, { standsInForIndexedDb: true })),
      (seenCredentials = [])
    ),
  );

  const readStep = ({ body }, credentials) => {
    seenCredentials.push(credentials);
    const answer = (fields) => ({ url: '/code', body: { ...fields, token: body.token } });
    return body?.next ? { kind: body.next, answer, isOver: ({ status }) => status === 410 } : null;
  };
  const state = () => [login.step()?.kind ?? null, login.error()?.code ?? null, login.busy()];
  const newForm = () => (login = runInInjectionContext(tab.injector, injectLogin));

  /** Answers the newest request, and gives what the command resolves with. */
  async function reply(command: Promise<boolean>, status: number, body?: unknown) {
    const outcome = track(command);
    await settle();
    await browser.network.open().at(-1)!.reply(status, body);
    return outcome.value;
  }

  async function atStep(options?, contract = {}, ...features) {
    tab = await browser.open({ contract: { readStep, ...contract } }, features);
    expect(await reply(newForm().submit(CREDENTIALS, options), 200, HALF_WAY)).toBe(false);
  }

  it('signs in without a step, sends a double click once, and keeps a refusal', async () => {
    tab = await browser.open();
    const first = newForm().submit(CREDENTIALS);
    expect([await login.submit(CREDENTIALS), await login.answer({}), state()]).toEqual([
      false,
      false,
      [null, null, true],
    ]);
    expect([await reply(first, 401), state()]).toEqual([false, [null, 'rejected', false]]);
    expect([await reply(login.submitWith({ url: '/users' }), 200, grant(1)), state()]).toEqual([
      true,
      [null, null, false],
    ]);
    expect(browser.network.all.length).toBe(2);
  });

  it('lets no half-way token sign in, and stores and traces no secret', async () => {
    const trace: unknown[] = [];
    await atStep(
      {},
      {},
      withTracing((traced) => traced.entries$.subscribe((entry) => trace.push(entry))),
    );
    expect([state(), tab.auth.status(), browser.stored]).toEqual([
      ['totp', null, false],
      'signed-out',
      null,
    ]);
    await reply(login.answer({ code: '999999' }), 400, { message: '999999 is wrong for half-way' });
    expect(await reply(login.answer({ code: ' 012 345\n' }), 200, grant(1))).toBe(true);
    expect(browser.network.sent('/code')[1].request.body).toEqual({
      code: '012345',
      token: 'half-way',
    });
    expect(seenCredentials).toEqual([CREDENTIALS, CREDENTIALS, CREDENTIALS]);
    expect(browser.stored + JSON.stringify(trace)).not.toMatch(/012345|999999|secret|half-way/);
  });

  it('gives auth.login the step, the reply and words for a person', async () => {
    const error = await (await browser.open({ contract: { readStep } })).loginError(200, HALF_WAY);
    expect([error.code, error.step.kind, error.reply.body, error.serverMessage]).toEqual([
      'rejected',
      'totp',
      HALF_WAY,
      'One more step.',
    ]);
  });

  for (const [status, body, after, message] of [
    [400, null, ['totp', 'rejected'], /not right/],
    [400, { message: 'Too many' }, ['totp', 'rejected'], /Too many/],
    [429, { message: 'Slow down' }, ['totp', 'unavailable'], /Slow down/],
    [503, { next: 'other' }, ['totp', 'unavailable'], /undefined/],
    [200, HALF_WAY, ['totp', 'rejected'], /^That code is not right.$/],
    [401, { next: 'email-code' }, ['email-code', null], /undefined/],
    [410, null, [null, 'rejected'], /Sign in again/],
  ] as const) {
    it(`is at ${after} after an answer gets ${status} ${JSON.stringify(body)}`, async () => {
      await atStep();
      await reply(login.answer({ recoveryCode: ' spare ' }), status, body);
      expect([state(), `${login.error()?.serverMessage}`]).toEqual([
        [...after, false],
        jasmine.stringMatching(message),
      ]);
    });
  }

  for (const [options, contract] of [
    [{ remember: false }, {}],
    [undefined, { login: (body) => ({ url: LOGIN, body, remember: false }) }],
  ]) {
    it(`keeps a remember from ${options ? 'the options' : 'the credentials'} across the step`, async () => {
      await atStep(options, contract);
      await reply(login.answer({ code: '1' }), 200, grant(1));
      expect(browser.stored).toContain('"remember":false');
    });
  }

  it("drops the step at a cancel, whatever comes late, at another tab's sign-in, and with the form", async () => {
    await atStep();
    const late = login.answer({ code: '1' });
    login.cancel();
    expect([await reply(late, 401, { next: 'other' }), state()]).toEqual([
      false,
      [null, null, false],
    ]);

    await reply(login.submit(CREDENTIALS), 200, HALF_WAY);
    await browser.signedIn();
    await settle();
    expect(login.step()).toBeNull();

    const form = createEnvironmentInjector([], tab.injector);
    login = runInInjectionContext(form, injectLogin);
    await reply(login.submit(CREDENTIALS), 200, HALF_WAY);
    form.destroy();
    expect(login.step()).toBeNull();
  });

  it('begins with any request, and keeps its form and its remember for the answer', async () => {
    tab = await browser.open({ contract: { readStep } });
    await reply(
      newForm().submitWith({ url: '/users', form: CREDENTIALS, remember: false }),
      200,
      HALF_WAY,
    );
    await reply(login.answer({ code: 123456 }), 200, grant(1));
    expect([seenCredentials, browser.stored]).toEqual([
      [CREDENTIALS, CREDENTIALS],
      jasmine.stringContaining('"remember":false'),
    ]);
  });

  for (const [typed, sent] of [
    ['482-913', '482913'],
    ['４８２ ９１３', '482913'],
    ['４８２－９１３', '482913'],
    ['482–913', '482913'],
    ['BCDF-2345', 'BCDF-2345'],
  ]) {
    it(`sends the code ${typed} as ${sent}`, async () => {
      await atStep();
      await reply(login.answer({ code: typed }), 200, grant(1));
      expect(browser.network.sent('/code')[0].request.body.code).toBe(sent);
    });
  }

  for (const [status, body, reason] of [
    [400, null, 'wrong-code'],
    [200, HALF_WAY, 'wrong-code'],
    [400, { message: 'Too many' }, undefined],
    [200, { ...HALF_WAY, message: 'Two tries left' }, undefined],
    [410, { message: 'Gone' }, 'step-lapsed'],
    [503, null, undefined],
  ] as const) {
    it(`has the reason ${reason} after an answer gets ${status} ${JSON.stringify(body)}`, async () => {
      await atStep();
      await reply(login.answer({ code: '1' }), status, body);
      expect(login.error()!.reason).toBe(reason);
    });
  }

  for (const [detail, reason] of [
    ['Failed', 'wrong-password'],
    ['LockedOut', 'locked-out'],
    ['NotAllowed', 'not-confirmed'],
    ['Our own words', undefined],
  ]) {
    it(`has the reason ${reason} for ASP.NET's ${detail}`, async () => {
      tab = await browser.open({ contract: aspNetIdentity() });
      await reply(newForm().submit(CREDENTIALS), 401, { detail });
      expect(login.error()!.reason).toBe(reason);
    });
  }

  for (const first of ['answer', 'login']) {
    it(`signs in only the next user after a cancel, if the ${first} is answered first`, async () => {
      await atStep();
      const late = track(login.answer({ code: '1' }));
      login.cancel();
      const next = track(login.submit({ username: 'admin', password: 'admin' }));
      const replies = [
        () => browser.network.one('/code').reply(200, grantFor('editor', 1)),
        () => browser.network.one(LOGIN).reply(200, grantFor('admin', 2)),
      ];
      await replies[first === 'answer' ? 0 : 1]();
      expect(login.busy()).toBe(first === 'answer');
      await replies[first === 'answer' ? 1 : 0]();
      expect({
        late: late.value,
        next: next.value,
        events: tab.events,
        id: tab.auth.userId(),
      }).toEqual({
        late: false,
        next: true,
        events: ['signed-in'],
        id: 'admin',
      });
    });
  }

  it('reports a step that throws', async () => {
    await atStep({}, { readStep: () => ({ kind: 'totp', answer: () => JSON.parse('') }) });
    expect([await login.answer({}), state()]).toEqual([false, ['totp', 'bad-reply', false]]);
  });

  it('unlocks a page through a step, and its held requests go as the same user', async () => {
    tab = await browser.signedIn(grantFor('2', 1), { contract: { readStep } }, [
      withReauthentication({ when: () => true }),
    ]);
    const read = tab.get();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(401);
    await reply(newForm().submit(CREDENTIALS), 200, HALF_WAY);
    expect([tab.auth.isLocked(), read.settled]).toEqual([true, false]);
    await reply(login.answer({ code: '1' }), 200, grantFor('2', 2));
    expect([tab.auth.isLocked(), browser.network.one('/data').token]).toEqual([false, 'a2']);
  });

  it('repeats the whole login for ASP.NET, and does not blame the password', async () => {
    tab = await browser.open({ contract: aspNetIdentity() });
    await reply(newForm().submit(CREDENTIALS), 401, { detail: 'RequiresTwoFactor' });
    await reply(login.answer({ code: '1' }), 401, { detail: 'Failed' });
    expect(browser.network.all[1].request.serializeBody()).toBe(
      '{"email":"editor","password":"secret","twoFactorCode":"1"}',
    );
    expect(login.error()?.serverMessage).toBe('That code is not right.');
    expect(login.error()?.reason).toBe('wrong-code');
  });

  it("takes Fortify's 419 for a lapsed step, and gets no new CSRF token that would hide it", async () => {
    browser.network.onRequest = (exchange) =>
      exchange.request.method === 'GET' && exchange.reply(401);
    tab = await browser.open({}, [withCookieSession(laravelSanctum())]);
    await reply(newForm().submit(CREDENTIALS), 200, { two_factor: true });
    const before = browser.network.all.length;
    await reply(login.answer({ code: '1' }), 419);
    expect([state(), browser.network.all.length - before]).toEqual([[null, 'rejected', false], 1]);
  });

  describe('with a step that "who am I" tells of', () => {
    const pending = (id: string) => ({
      data: { flows: [{ id: 'login' }, { id, is_pending: true }] },
    });
    const whoAmI = (id: string) => browser.network.one('/session').reply(401, pending(id));
    const askAgain = (id: string) => browser.dispatch('visibilitychange').then(() => whoAmI(id));

    for (const [id, options, kind, field] of [
      ['mfa_authenticate', {}, 'totp', 'code'],
      ['login_by_code', {}, 'email-code', 'code'],
      ['verify_email', {}, 'verify-email', undefined],
      ['verify_email', { verifyEmail: 'code' }, 'verify-email', 'key'],
      ['password_reset_by_code', {}, undefined, undefined],
    ] as const) {
      it(`opens ${kind} for ${id} under ${JSON.stringify(options)}`, async () => {
        tab = await browser.open({}, [withCookieSession(djangoAllauth(options))]);
        await whoAmI(id);
        const step = newForm().step();
        expect<unknown[]>([step?.kind, step?.answer?.({ code: '1' }).body]).toEqual([
          kind,
          field && { [field]: '1' },
        ]);
      });
    }

    it('neither replaces a step nor brings a cancelled one back', async () => {
      tab = await browser.open({}, [withCookieSession(djangoAllauth())]);
      newForm();
      await whoAmI('mfa_authenticate');
      await askAgain('login_by_code');
      expect(login.step()?.kind).toBe('totp');
      login.cancel();
      await browser.network.one('/session').reply(503);
      await askAgain('mfa_authenticate');
      expect([login.step(), newForm().step()]).toEqual([null, null]);
    });

    it('ends a cancelled step on the server, and has the next login wait for that', async () => {
      document.cookie = 'csrftoken=t;path=/';
      tab = await browser.open({}, [withCookieSession(djangoAllauth())]);
      await whoAmI('mfa_authenticate');
      newForm().cancel();
      void login.submit(CREDENTIALS);
      await settle();
      const open = () =>
        browser.network
          .open()
          .map(({ request }) => `${request.method} ${request.url.split('/').at(-1)}`);
      expect(open()).toEqual(['DELETE session']);
      await browser.network.one('/session').reply(401);
      expect(open()).toEqual(['POST login']);
      document.cookie = 'csrftoken=;path=/;max-age=0';
    });
  });
});
