import { createMockAuthServer } from 'ngx-bearer/msw';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant } from '../../../spec/grants';
import { useMswTabs } from '../../../spec/msw-tabs';
import { failureOf, track } from '../../../spec/outcomes';
import { Tab } from '../../../spec/tab';

describe('calls that answer with tokens', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  async function update(tab: Tab) {
    const outcome = track(tab.auth.updateWith({ method: 'PUT', url: '/user', body: {} }));
    await settle();
    return outcome;
  }

  it('loginWith signs in with the user of its reply, and resolves with that reply', async () => {
    const tab = await browser.open();
    const outcome = track(
      tab.auth.loginWith({ url: '/users', body: { pass1: 'secret' } }, { remember: false }),
    );
    await browser.network.one('/api/users').reply(201, grant(1, { pass1: 'secret' }));
    expect([outcome.value?.status, tab.auth.roles(), tab.events]).toEqual([
      201,
      ['editor'],
      ['signed-in'],
    ]);
    expect(browser.stored).toContain('"remember":false');
    expect(browser.stored).not.toContain('secret');
  });

  it('loginWith sends the token only if asked to', async () => {
    const tab = await browser.signedIn();
    for (const authorized of [undefined, true])
      track(tab.auth.loginWith({ url: '/as', authorized }));
    await settle();
    expect(browser.network.open().map(({ token }) => token)).toEqual([null, 'a1']);
  });

  for (const refresh of [undefined, null]) {
    it(`updateWith keeps the sign-in and a request under way (refresh: ${refresh})`, async () => {
      const tab = await browser.open({ contract: { refresh } });
      await tab.login(grant(1), { remember: false });
      const other = await browser.open({ contract: { refresh } });
      other.get();
      const outcome = await update(tab);
      await browser.network.one('/data').reply(401);
      await browser.network.one('/user').reply(200, { token: 'a2', user: { name: 'renamed' } });
      await browser.clock.advance(250);
      expect([outcome.value?.status, tab.events, other.events]).toEqual([
        200,
        ['refreshed'],
        ['refreshed'],
      ]);
      expect(other.auth.user()).toEqual({ name: 'renamed', roles: ['editor'] });
      expect([browser.network.one('/data').token, browser.network.sent(REFRESH)]).toEqual([
        'a2',
        [],
      ]);
      expect(browser.stored).toMatch(/"remember":false/);
    });

    for (const [status, code] of [
      [401, 'rejected'],
      [422, 'rejected'],
      [503, 'unavailable'],
    ] as const) {
      it(`updateWith is sent once, and ${status} leaves the session (refresh: ${refresh})`, async () => {
        const tab = await browser.signedIn(grant(1), { contract: { refresh } });
        const outcome = await update(tab);
        await browser.network.one('/user').reply(status, { message: 'No' });
        const isChecked = status === 401 && refresh !== null;
        if (isChecked) await browser.network.one(REFRESH).reply(200, grant(2));
        expect([outcome.error.code, browser.network.open()]).toEqual([code, []]);
        expect(tab.events).toEqual(isChecked ? ['refreshed'] : []);
        expect(browser.stored).not.toContain('leasedAt');
        expect(await tab.auth.getAccessToken()).toBe(isChecked ? 'a2' : 'a1');
      });
    }
  }

  it('updateWith works the second time on a token that was revoked', async () => {
    const tab = await browser.signedIn();
    await update(tab);
    await browser.network.one('/user').reply(401);
    const second = await update(tab);
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/user').reply(200, browser.network.one('/user').token);
    expect([second.value?.body, browser.network.sent('/user').length]).toEqual(['a2', 2]);
  });

  for (const [status, after] of [
    [200, 'signed-in'],
    [401, 'signed-out'],
  ] as const) {
    it(`updateWith has its 401 checked by the profile if there is no refresh: ${after}`, async () => {
      const tab = await browser.open({ contract: { refresh: null }, paths: { profile: '/me' } });
      browser.network.onRequest = (exchange) => exchange.reply(200, {});
      await tab.auth.setSession({ accessToken: 'a1' });
      browser.network.onRequest = (exchange) =>
        exchange.reply(exchange.request.url === '/api/me' ? status : 401, {});
      expect([(await update(tab)).error.code, tab.auth.status()]).toEqual(['rejected', after]);
    });
  }

  it('updateWith takes a reply with no token, under a contract that expects one', async () => {
    const readTokens = ({ body }) => ({ accessToken: body.session.jwt });
    const tab = await browser.signedIn(
      { session: { jwt: 'a1' }, user: { name: 'a' } },
      { contract: { readTokens } },
    );
    for (const body of [{ user: { name: 'b' } }, null]) {
      await update(tab);
      await browser.network.one('/user').reply(200, body);
      expect([tab.auth.user(), await tab.auth.getAccessToken(), tab.events]).toEqual([
        { name: 'b' },
        'a1',
        [],
      ]);
    }
  });

  it('updateWith waits for a refresh, and loads the profile afterwards', async () => {
    const tab = await browser.open({ contract: { profile: () => ({ url: '/me' }) } });
    let name = 'before';
    browser.network.onRequest = (exchange) =>
      exchange.request.url === '/api/me' && exchange.reply(200, { name });
    await tab.login();
    await browser.clock.advance(75_000);
    await update(tab);
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect(browser.network.one('/user').token).toBe('a2');
    name = 'after';
    await browser.network.one('/user').reply(204);
    expect(tab.auth.user()).toEqual({ name });
  });

  it('updateWith keeps its tokens, even if a late refresh is saved first', async () => {
    const tab = await browser.signedIn();
    track(tab.auth.refresh());
    await browser.clock.advance(10_000);
    await update(tab);
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/user').reply(200, grant(3));
    expect(tab.auth.accessToken()).toBe('a3');
  });

  it('updateWith revokes tokens that come after a logout, and needs a session', async () => {
    const tab = await browser.signedIn();
    const outcome = await update(tab);
    tab.auth.logout();
    await browser.network.one(LOGOUT).reply(204);
    await browser.network.one('/user').reply(200, grant(2));
    expect(browser.network.one(LOGOUT).token).toBe('a2');
    await browser.network.one(LOGOUT).reply(204);
    expect([outcome.error.code, (await update(tab)).error.code, browser.stored]).toEqual([
      'no-session',
      'no-session',
      null,
    ]);
  });

  for (const status of [200, 503]) {
    it(`updateWith that gets ${status} leaves the pause that the refresh was asked for`, async () => {
      const tab = await browser.signedIn();
      const other = await browser.open();
      track(tab.auth.refresh());
      await settle();
      await browser.network.one(REFRESH).reply(503, null, { 'Retry-After': '600' });
      await update(tab);
      await browser.network.one('/user').reply(status, {});
      const outcome = track(other.auth.refresh());
      await settle();
      expect([outcome.error?.code, browser.network.sent(REFRESH).length]).toEqual([
        'unavailable',
        1,
      ]);
    });
  }
});

describe("the mock's sign-up and change of password", () => {
  const apps = useMswTabs();

  for (const mode of ['plain', 'refresh-token'] as const) {
    it(`work with loginWith and updateWith, in ${mode} mode`, async () => {
      const server = createMockAuthServer({ apiUrl: '/api', mode, storage: 'memory' });
      apps.serve(...server.handlers);
      const { auth, login } = apps.open();
      const signUp = (username) =>
        auth.loginWith({ url: '/auth/sign_up', body: { username, password: 'one' } });
      const change = (current_password) =>
        auth.updateWith({
          url: '/auth/change_password',
          body: { current_password, new_password: 'two' },
        });
      expect((await failureOf(signUp('admin'))).serverMessage).toBe('This username is taken.');
      await signUp('author');
      const headers = { Authorization: `Bearer ${await auth.getAccessToken()}` };

      expect((await failureOf(change('typo'))).reply.status).toBe(401);
      await change('one');
      await auth.refresh();
      expect([auth.user().username, (await fetch('/api/auth/me', { headers })).status]).toEqual([
        'author',
        401,
      ]);
      expect((await failureOf(login('author', 'one'))).code).toBe('rejected');
      await login('author', 'two');

      await login('viewer');
      await change('viewer');
      expect((await failureOf(login('viewer'))).code).toBe('rejected');
    });
  }
});
