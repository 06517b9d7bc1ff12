import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('the profile', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const config = { contract: { profile: () => ({ url: '/me' }) } };
  const me = () => browser.network.one('/me');

  async function loggingIn() {
    const tab = await browser.open(config);
    const outcome = track(tab.auth.login({}));
    await browser.network.one(LOGIN).reply(200, grant(1));
    return { tab, outcome };
  }

  async function signedIn() {
    const { tab } = await loggingIn();
    await me().reply(200, { roles: ['admin'] });
    return tab;
  }

  it('is not asked for unless the contract has one', async () => {
    await (await browser.signedIn()).auth.reloadUser();
    expect(browser.network.all.length).toBe(1);
  });

  it('is there before the user is signed in', async () => {
    const { tab, outcome } = await loggingIn();
    expect([tab.auth.status(), me().request.method, me().token]).toEqual([
      'signed-out',
      'GET',
      'a1',
    ]);
    await me().reply(200, { roles: ['admin'] });
    expect([outcome.settled, tab.auth.roles()]).toEqual([true, ['admin']]);
  });

  for (const [status, body, code] of [
    [503, null, 'unavailable'],
    [401, null, 'rejected'],
    [200, '<html>', 'bad-reply'],
  ] as const) {
    it(`fails the login as ${code} if it can't be had`, async () => {
      const { tab, outcome } = await loggingIn();
      await me().reply(status, body);
      expect([outcome.error.code, tab.auth.status()]).toEqual([code, 'signed-out']);
    });
  }

  it('is restored without a call, and checked again in the background', async () => {
    (await signedIn()).close();
    const { auth } = await browser.open(config);
    expect([auth.status(), auth.roles()]).toEqual(['signed-in', ['admin']]);
    await me().reply(200, { roles: ['viewer'] });
    expect(auth.roles()).toEqual(['viewer']);
  });

  it('is waited for when the stored session has none, and asked for again after an outage', async () => {
    (await browser.signedIn()).close();
    const { auth } = await browser.open(config);
    expect(auth.status()).toBe('restoring');
    await me().reply(0);
    expect(auth.status()).toBe('signed-in');
    await browser.dispatch('online');
    await me().reply(200, { roles: ['admin'] });
    expect(auth.roles()).toEqual(['admin']);
  });

  it('takes over expired tokens from older code', async () => {
    const { auth } = await browser.open(config);
    const outcome = track(auth.setSession({ accessToken: 'old', refreshToken: 'r1' }));
    await me().reply(401);
    await me().reply(401);
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect(outcome.settled).toBeFalse();
    await me().reply(200, { roles: ['admin'] });
    expect([outcome.settled, auth.roles(), await auth.getAccessToken()]).toEqual([
      true,
      ['admin'],
      'a2',
    ]);
  });

  it('rejects tokens from older code that turn out to be dead', async () => {
    browser.network.onRequest = (exchange) => exchange.reply(401);
    const { auth } = await browser.open(config);
    const outcome = track(auth.setSession({ accessToken: 'old', refreshToken: 'r1' }));
    await settle();
    expect([outcome.error.code, auth.status()]).toEqual(['rejected', 'signed-out']);
  });

  it('gives up on tokens that can be renewed but never get a profile', async () => {
    let n = 1;
    browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith(REFRESH)
        ? exchange.reply(200, grant(++n))
        : exchange.reply(401);
    const { auth } = await browser.open(config);
    const outcome = track(auth.setSession({ accessToken: 'old', refreshToken: 'r1' }));
    await browser.clock.advance(600_000);
    expect([outcome.error.code, auth.status(), browser.network.sent(REFRESH).length]).toEqual([
      'rejected',
      'signed-out',
      1,
    ]);
  });

  it('starts no loop of refreshes when it is outdated and always refused', async () => {
    const { auth } = await signedIn();
    let n = 1;
    browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith(REFRESH)
        ? exchange.reply(200, grant(++n, { roles: [n] }))
        : exchange.reply(401);
    const outcome = track(auth.reloadUser());
    await browser.clock.advance(10_000);
    expect([outcome.error.code, auth.status(), browser.network.sent(REFRESH).length]).toEqual([
      'rejected',
      'signed-in',
      1,
    ]);
  });

  it("is not written into another tab's sign-in that this tab has yet to hear of", async () => {
    const { auth } = await signedIn();
    auth.reloadUser();
    await settle();
    browser.messagesArrive = false;
    await browser.signedIn(grant(7));
    await me().reply(200, { roles: ['secret'] });
    expect([browser.stored!.includes('secret'), auth.hasRole('secret')]).toEqual([false, false]);
  });

  for (const [headers, isAskedAgain] of [
    [{ 'Cache-Control': 'private, max-age=60' }, true],
    [{ 'Cache-Control': 'no-cache', 'Last-Modified': 'Mon, 01 Jan 2001 00:00:00 GMT' }, true],
    [{ Expires: 'Fri, 01 Jan 2100 00:00:00 GMT' }, true],
    [{ 'Cache-Control': 'no-store, max-age=60' }, false],
    [{ 'Cache-Control': 'max-age=0, private', Expires: '0' }, false],
    [{ ETag: '"1"' }, false],
  ] as const) {
    it(`over XHR, is ${isAskedAgain ? '' : 'not '}asked for past the cache after ${JSON.stringify(headers)}`, async () => {
      const { tab } = await loggingIn();
      await me().reply(200, { roles: ['cached'] }, headers);
      for (const again of browser.network.open())
        await again.reply(200, { roles: ['own'] }, headers);
      track(tab.auth.reloadUser());
      await settle();
      const urls = browser.network.sent('/me').map(({ request }) => request.urlWithParams);
      expect([tab.auth.roles(), urls.length, new Set(urls).size]).toEqual(
        isAskedAgain ? [['own'], 3, 3] : [['cached'], 2, 1],
      );
    });
  }

  it('keeps the newer of two replies', async () => {
    const { auth } = await signedIn();
    auth.reloadUser();
    auth.reloadUser();
    await settle();
    const [older, newer] = browser.network.open('/me');
    await newer.reply(200, { roles: ['new'] });
    await older.reply(200, { roles: ['old'] });
    expect(auth.roles()).toEqual(['new']);
  });

  it('is dropped when it arrives for an earlier sign-in', async () => {
    const { auth } = await signedIn();
    const outcome = track(auth.reloadUser());
    await settle();
    const old = me();
    auth.setSession({ accessToken: 'a7' });
    await browser.network.open('/me')[1].reply(200, { roles: ['viewer'] });
    await old.reply(200, { roles: ['admin'] });
    expect([outcome.error.code, auth.roles()]).toEqual(['no-session', ['viewer']]);
  });

  for (const [scriptURL, mayCache] of [
    ['https://app.test/hammock-sw.js', true],
    ['https://mock.app.test/ngsw-worker.js', true],
    ['https://app.test/sw.js?next=/mock-worker.js', true],
    ['https://app.test/mockServiceWorker.js', false],
    ['https://app.test/demo/mock-worker.js?api=api/', false],
  ] as const) {
    it(`is ${mayCache ? '' : 'not '}taken past the service worker ${scriptURL}`, async () => {
      spyOnProperty(navigator, 'serviceWorker').and.returnValue({
        controller: { scriptURL },
      } as any);
      await loggingIn();
      expect(me().request.params.has('ngsw-bypass')).toBe(mayCache);
    });
  }
});
