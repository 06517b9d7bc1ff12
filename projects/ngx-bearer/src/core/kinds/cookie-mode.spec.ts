import { authGuard } from 'ngx-bearer';
import { FakeBrowser, marksInLocalStorage, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab } from '../../../spec/routed-tab';
import { STORED_V1_COOKIE_MODE } from '../../../spec/stored-v1';

describe('cookie mode', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const config = { storage: 'memory', contract: { withCredentials: true } } as const;
  const refresh = () => browser.network.one(REFRESH);

  describe('on demand, after a start in an outage', () => {
    async function start() {
      browser.stored = STORED_V1_COOKIE_MODE;
      const routes = [{ path: 'form', component: FormPage, canActivate: [authGuard] }];
      const app = RoutedTab.boot(browser, routes, { ...config, renewal: 'on-demand' });
      await settle();
      await refresh().reply(503);
      await browser.clock.advance(60_000);
      expect([app.auth.status(), browser.network.open()]).toEqual(['signed-out', []]);
      return app;
    }

    it('is restored by the next request', async () => {
      (await start()).get();
      await settle();
      await refresh().reply(200, plainGrant(2));
      expect(browser.network.one('/data').token).toBe('a2');
    });

    it('is restored by the next guard', async () => {
      const app = await start();
      await app.go('/form');
      await refresh().reply(200, plainGrant(2));
      expect([await app.url(), FormPage.log]).toEqual(['/form', ['built']]);
    });

    it('lets a request go bare while the outage lasts', async () => {
      (await start()).get();
      await settle();
      await refresh().reply(503);
      expect(browser.network.one('/data').token).toBeNull();
    });
  });

  describe('refresh() with no session', () => {
    async function refreshing(setUp: object = config) {
      const tab = await browser.open(setUp);
      const outcome = track(tab.auth.refresh());
      await settle();
      return { tab, outcome };
    }

    it('signs in with a cookie from elsewhere, in all tabs and with one call', async () => {
      const [{ tab, outcome }, other] = [await refreshing(), await refreshing()];
      await refresh().reply(200, plainGrant(1));
      expect([outcome, other.outcome]).toEqual(Array(2).fill({ settled: true, value: undefined }));
      expect([tab.events, other.tab.auth.roles(), browser.network.open()]).toEqual([
        ['signed-in'],
        ['editor'],
        [],
      ]);
    });

    for (const [status, code] of [
      [401, 'no-session'],
      [503, 'unavailable'],
    ] as const) {
      it(`rejects as ${code} on ${status}`, async () => {
        const { tab, outcome } = await refreshing();
        await refresh().reply(status);
        expect([outcome.error.code, tab.events, browser.stored]).toEqual([code, [], null]);
      });
    }

    it('does not undo a logout that the server never heard, and sends that instead', async () => {
      (await browser.signedIn(plainGrant(1), config)).auth.logout();
      await browser.network.one(LOGOUT).reply(0);
      const { tab, outcome } = await refreshing();
      await browser.network.one(LOGOUT).reply(401);
      await refresh().reply(200, plainGrant(2));
      await browser.network.one(LOGOUT).reply(204);
      expect([outcome.error.code, tab.events, marksInLocalStorage()]).toEqual([
        'no-session',
        [],
        [],
      ]);
    });

    it('never undoes a logout where the backend has no route for one', async () => {
      const withoutLogout = { ...config, contract: { ...config.contract, logout: null } };
      await (await browser.signedIn(plainGrant(1), withoutLogout)).auth.logout();
      const { outcome } = await refreshing(withoutLogout);
      expect([outcome.error.code, browser.network.open()]).toEqual(['no-session', []]);
    });

    it('forgets an unheard logout at the next login', async () => {
      const tab = await browser.signedIn(plainGrant(1), config);
      tab.auth.logout();
      await browser.network.one(LOGOUT).reply(0);
      await tab.login(plainGrant(2));
      expect(marksInLocalStorage()).toEqual([]);
    });
  });

  it('sends no cookie with a request that says so', async () => {
    const tab = await browser.signedIn(plainGrant(1), config);
    for (const credentials of ['omit', 'include', undefined]) tab.get('/api/data', { credentials });
    expect(
      browser.network.open().map(({ request, token }) => [request.withCredentials, token]),
    ).toEqual([
      [false, 'a1'],
      [true, 'a1'],
      [true, 'a1'],
    ]);
  });

  it('asks the profile whose new tokens are, if the contract makes an id out of nothing', async () => {
    const readIdentity = ({ profile }) => ({ user: profile, id: String(profile?.id) });
    const contract = { ...config.contract, readIdentity, profile: () => ({ url: '/me' }) };
    browser.stored = STORED_V1_COOKIE_MODE;
    const { auth } = await browser.open({ ...config, contract });
    for (const id of [1, 2]) {
      await refresh().reply(200, plainGrant(id));
      await browser.network.one('/me').reply(200, { id });
      expect(auth.userId()).toBe(`${id}`);
      track(auth.refresh());
      await settle();
    }
  });

  for (const [earlier, path, status] of [
    ['an updateWith without tokens', '/user', 200],
    ['an updateWith that failed', '/user', 422],
    ['a refresh that the server failed', REFRESH, 503],
  ] as const) {
    it(`believes a refused refresh at once, after ${earlier}`, async () => {
      const { auth, events } = await browser.signedIn(plainGrant(1), config);
      track<unknown>(path === REFRESH ? auth.refresh() : auth.updateWith({ url: path }));
      await settle();
      await browser.network.one(path).reply(status, {});
      track(auth.refresh());
      await settle();
      await refresh().reply(401);
      expect(events.at(-1)).toBe('signed-out:rejected');
    });
  }
});
