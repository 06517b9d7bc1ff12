import { Location } from '@angular/common';
import { Component, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  AuthError,
  injectAuthCalls,
  withCookieSession,
  withReauthentication,
  withTracing,
} from 'ngx-bearer';
import { Account, injectAccount, provideAccount } from 'ngx-bearer/account';
import { standardSteps } from 'ngx-bearer/contracts';
import { answered, inTab, linesOf, withAccount } from '../../spec/account-tab';
import { FakeBrowser, useFakeBrowser, warnings } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { track } from '../../spec/outcomes';
import { RoutedTab, grantFor } from '../../spec/routed-tab';

const FIELDS = { email: 'editor@example.test', password: 'first secret' };
let account: Account;

@Component({ template: '' })
class Page {
  constructor() {
    account = injectAccount();
  }
}

// Real servers prove the presets in e2e/interop.
describe('injectAccount', () => {
  let browser: FakeBrowser;
  let app: RoutedTab;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  const run = (command: Promise<boolean>, ...replies: [number, unknown?][]) =>
    answered(browser.network, command, ...replies);
  const state = () => ({
    outcome: account.outcome(),
    error: account.error()?.code ?? null,
    user: app.auth.userId(),
  });
  const last = () => browser.network.all.at(-1)!;

  async function open(contract?, url = '/page', config = {}, features: any[] = []) {
    TestBed.resetTestingModule();
    const routes = [
      { path: 'page', component: Page },
      { path: 'link/:id/:key', component: Page },
    ];
    app = RoutedTab.boot(browser, routes, config, [withAccount(contract), ...features]);
    await app.go(url);
  }
  async function signedIn(...setUp: Parameters<typeof open>) {
    await open(...setUp);
    await app.login(grantFor('editor', 1));
  }

  for (const [status, body, after] of [
    [200, grantFor('new', 1), { outcome: 'signed-in', error: null, user: 'new' }],
    [201, { id: 3 }, { outcome: 'done', error: null, user: null }],
    [200, { code: 'confirm_email' }, { outcome: 'confirm-email', error: null, user: null }],
    [401, { next: 'verify-email' }, { outcome: 'confirm-email', error: null, user: null }],
    [422, {}, { outcome: null, error: 'rejected', user: null }],
    [503, null, { outcome: null, error: 'unavailable', user: null }],
    [404, null, { outcome: null, error: 'bad-reply', user: null }],
  ] as const) {
    it(`comes to ${JSON.stringify(after)} after a sign-up gets ${status}, and sends a double click once`, async () => {
      const readStep = (reply) => (reply.body?.next ? { kind: reply.body.next } : null);
      await open(undefined, '/page', { contract: { readStep } });
      const first = account.signUp(FIELDS, { remember: false });
      expect(await account.signUp(FIELDS)).toBeFalse();
      expect(await run(first, [status, body])).toBe(!!after.outcome);
      expect(state()).toEqual(after);
      expect(browser.network.all.length).toBe(1);
      expect(`${browser.stored}`).not.toMatch(/first secret|"remember":true/);
    });
  }

  it('takes a sign-up through a step', async () => {
    await open(undefined, '/page', { contract: standardSteps() });
    expect(
      await run(account.signUp(FIELDS), [200, { code: 'code_required', challenge: 'c' }]),
    ).toBeFalse();
    expect([account.step()?.kind, account.error()]).toEqual(['totp', null]);
    await run(account.answer({ code: '1' }), [400]);
    expect(account.error()?.reason).toBe('wrong-code');
    expect(await run(account.answer({ code: '2' }), [200, grantFor('new', 1)])).toBeTrue();
    expect(state()).toEqual({ outcome: 'signed-in', error: null, user: 'new' });
    await run(account.signUp(FIELDS), [200, { code: 'code_required' }]);
    account.cancel();
    expect(account.step()).toBeNull();
  });

  it('gives no other call a token, and takes none from it', async () => {
    await signedIn();
    expect(await run(account.forgotPassword(FIELDS), [200, { token: 'for-the-reset' }])).toBeTrue();
    expect({ sent: last().token, held: app.auth.accessToken() }).toEqual({
      sent: null,
      held: 'a1',
    });
    await run(account.resendVerification(), [204]);
    expect(account.outcome()).toBe('confirm-email');
  });

  it('works on a locked page', async () => {
    await signedIn(undefined, '/page', {}, [withReauthentication({ when: () => true })]);
    await answered(browser.network, app.auth.refresh(), [401]);
    expect([app.auth.isLocked(), await run(account.forgotPassword(FIELDS), [204])]).toEqual([
      true,
      true,
    ]);
  });

  it('changes a password with the token, takes new ones, and renews after a 401', async () => {
    await signedIn();
    await run(account.changePassword(FIELDS), [401], [200, grantFor('editor', 2)]);
    expect(state()).toEqual({ outcome: null, error: 'rejected', user: 'editor' });
    await run(account.changePassword(FIELDS), [200, grantFor('editor', 3)]);
    expect([last().token, app.auth.accessToken(), account.outcome()]).toEqual(['a2', 'a3', 'done']);
  });

  it('sends a change again only if the 401 says that the token was bad', async () => {
    await signedIn({ changePassword: '/change' });
    const change = track(account.changePassword({}));
    await app.url();
    await last().reply(401, {}, { 'WWW-Authenticate': 'Bearer error="invalid_token"' });
    await last().reply(200, grantFor('editor', 2));
    expect({ url: last().request.url, token: last().token }).toEqual({
      url: '/api/change',
      token: 'a2',
    });
    await last().reply(204);
    expect(change.value).toBe(true);
  });

  it('renews after an authorised call gets a 401, and gives no reply to the next user', async () => {
    await signedIn({ resendVerification: () => ({ url: '/resend', authorized: true }) });
    await run(account.resendVerification(), [401], [200, grantFor('editor', 2)]);
    const again = track(account.resendVerification());
    await app.url();
    expect(last().token).toBe('a2');
    await app.login(grantFor('admin', 3));
    await browser.network.one('/resend').reply(204);
    expect([again.value, account.outcome()]).toEqual([false, null]);
    await answered(browser.network, app.auth.logout(), [204]);
    expect([await account.resendVerification(), account.error()?.code]).toEqual([
      false,
      'no-session',
    ]);
  });

  for (const [status, outcome] of [
    [200, 'signed-in'],
    [401, 'done'],
  ] as const) {
    it(`is ${outcome} if the login after a change gets ${status}, and keeps the sign-in's remember`, async () => {
      await open({ changePassword: () => ({ url: '/change', loginAfter: () => FIELDS }) });
      await app.login(grantFor('editor', 1), { remember: false });
      await run(account.changePassword({}), [204], [status, grantFor('editor', 2)]);
      expect([account.outcome(), browser.stored]).toEqual([
        outcome,
        jasmine.stringContaining('"remember":false'),
      ]);
    });
  }

  for (const [body, errors] of [
    [{ errors: { pw: ['Short'], email: ['Taken'] } }, { password: ['Short'], email: ['Taken'] }],
    [{ code: 'pw', message: 'Short' }, { password: ['Short'] }],
    [{ code: 'other', message: 'No' }, {}],
  ] as const) {
    it(`has the field errors ${JSON.stringify(errors)} after ${JSON.stringify(body)}`, async () => {
      await open({
        signUp: () => ({ url: '/users', fieldOf: (name) => ({ pw: 'password' })[name] }),
      });
      await run(account.signUp(FIELDS), [400, body]);
      expect(account.fieldErrors()).toEqual(errors as any);
    });
  }

  for (const [read, replies, outcome, error] of [
    [() => 'done', [[401]], 'done', null],
    [() => null, [[401]], null, 'rejected'],
    [() => 'done', [[403]], null, 'rejected'],
    [() => Promise.reject(new AuthError('rejected')), [[200]], null, 'rejected'],
    [() => JSON.parse(''), [[200]], null, 'bad-reply'],
    [
      (_, send) => send({ url: '/more' }).then(({ status }) => status === 409 && 'confirm-email'),
      [[200], [409]],
      'confirm-email',
      null,
    ],
    [(_, send) => send({ url: '/more' }), [[200], [503]], null, 'unavailable'],
  ] as any) {
    it(`comes to ${outcome ?? error} if read is ${read} after ${replies}`, async () => {
      await open({ forgotPassword: () => ({ url: '/forgot', alsoRead: [401], read }) });
      await run(account.forgotPassword(FIELDS), ...replies);
      expect(state()).toEqual({ outcome, error, user: null });
    });
  }

  it('gives the next user no reply to a call that was made during the start-up', async () => {
    await browser.signedIn(grantFor('editor', 1));
    const tab = browser.start();
    const outcome = track(inTab(tab, injectAuthCalls).send({ url: '/secret', authorized: true }));
    await settle();
    await tab.login(grantFor('admin', 2));
    await browser.network.one('/secret').reply(200, { key: 'of the editor' });
    expect({ reply: outcome.value, error: outcome.error?.code }).toEqual({
      reply: undefined,
      error: 'no-session',
    });
  });

  it('names the fix for a contract that is wrong', async () => {
    await open({ signUp: () => '/users' });
    expect([
      await account.forgotPassword({}),
      await account.signUp({}),
      account.error()?.code,
    ]).toEqual([false, false, 'bad-reply']);
    expect(warnings()).toMatch(/has no forgotPassword[^]*signUp must return a request/);
    for (const [contract, fix] of [
      [() => ({}), /call the preset/],
      [{ signup: '/users' }, /no call "signup"/],
      [{ totp: { begin: { url: '/totp' } } }, /begin must be a path/],
    ] as any)
      expect(() => provideAccount(contract)).toThrowError(fix);
  });

  it('sends nothing on the server', async () => {
    const tab = await browser.open({}, [
      withAccount(),
      { providers: [{ provide: PLATFORM_ID, useValue: 'server' }] },
    ]);
    expect([await inTab(tab, injectAccount).verifyEmail(), browser.network.all]).toEqual([
      false,
      [],
    ]);
  });

  describe('with a mailed link', () => {
    const LINK = '/link/7/k%3Ay?token=a+b%252F&utm_source=mail&name=theirs#code=1=2';
    const address = () => TestBed.inject(Location).path(true);

    it("adds its values, decoded once, under the form's own", async () => {
      await open(undefined, LINK);
      await run(account.resetPassword({ name: 'mine' }), [204]);
      expect(last().request.body).toEqual({
        id: '7',
        key: 'k:y',
        token: 'a+b%2F',
        code: '1=2',
        name: 'mine',
      });
    });

    it('is spent by a success alone, and gives the same outcome after a reload', async () => {
      await open(undefined, LINK);
      for (const status of [400, 503]) await run(account.verifyEmail(), [status]);
      expect(address()).toContain('token=');
      await run(account.verifyEmail(), [204]);
      expect([address(), await app.url()]).toEqual(['/link/-/-', '/link/-/-']);
      await open(undefined, '/link/-/-');
      expect([await account.verifyEmail(), account.outcome(), browser.network.all.length]).toEqual([
        true,
        'done',
        3,
      ]);
      await open(undefined, '/link/8/other');
      expect(await run(account.verifyEmail(), [400])).toBeFalse();
    });

    it('leaves the address alone once the user has gone on', async () => {
      await open(undefined, LINK);
      const verifying = account.verifyEmail();
      await app.go('/elsewhere');
      await run(verifying, [204]);
      expect(address()).toBe('/elsewhere');
    });

    it("loads a signed-in user's profile again, and keeps its values out of the trace", async () => {
      const trace: unknown[] = [];
      const tracing = withTracing(({ entries$ }) =>
        entries$.subscribe((entry) => trace.push(entry)),
      );
      await open(
        { verifyEmail: ({ key }) => ({ url: `/verify/${key}` }) },
        '/page?key=short-secret',
        { paths: { profile: '/me' } },
        [tracing],
      );
      await answered(browser.network, app.auth.setSession({ accessToken: 'a1' }), [200, { id: 1 }]);
      await run(account.verifyEmail(), [204], [200, { id: 1, isVerified: true }]);
      expect(app.auth.user().isVerified).toBeTrue();
      expect(JSON.stringify(trace)).toContain('/verify/•••');
    });
  });

  describe('in a cookie session', () => {
    async function openAs(me: [number, unknown?]) {
      await open(undefined, '/page', {}, [withCookieSession({ csrf: null })]);
      await browser.network.one('/auth/me').reply(...me);
    }
    const EDITOR: [number, unknown] = [200, { id: 'editor' }];

    for (const [before, after, outcome, user] of [
      [[401], [200, { id: 'new' }], 'signed-in', 'new'],
      [[401], [401], 'done', null],
      [[401], [503], 'done', null],
      [EDITOR, EDITOR, 'done', 'editor'],
      [EDITOR, [200, { id: 'new' }], 'signed-in', 'new'],
    ] as any) {
      it(`is ${outcome} if "who am I" goes from ${JSON.stringify(before)} to ${JSON.stringify(after)}`, async () => {
        await openAs(before);
        await run(account.signUp(FIELDS), [201], after);
        expect({ ...state(), said: warnings() }).toEqual({ outcome, error: null, user, said: '' });
      });
    }

    for (const me of [EDITOR, [401], [503]] as [number, unknown?][]) {
      it(`sends a link that is opened during the start-up, once "who am I" has answered ${me[0]}`, async () => {
        await open(undefined, '/page?key=k1', {}, [withCookieSession({ csrf: null })]);
        const profile = me === EDITOR ? [EDITOR] : [];
        await run(account.verifyEmail(), me, [204], ...profile);
        expect({ ...state(), sent: linesOf(browser.network)[1] }).toEqual({
          outcome: 'done',
          error: null,
          user: me === EDITOR ? 'editor' : null,
          sent: 'POST /api/auth/verify_email {"key":"k1"}',
        });
      });
    }

    it('sends no call with the cookie of a user whose logout has failed', async () => {
      await openAs(EDITOR);
      await answered(browser.network, app.auth.logout(), [0]);
      const from = browser.network.all.length;
      await run(account.forgotPassword({}), [204], [204]);
      expect(linesOf(browser.network, from)).toEqual([
        'POST /api/auth/logout',
        'POST /api/auth/forgot_password {}',
      ]);
    });
  });
});
