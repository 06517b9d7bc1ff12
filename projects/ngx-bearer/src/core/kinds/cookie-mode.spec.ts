import { authGuard } from 'ngx-bearer';
import { settle } from '../../../spec/fake-clock';
import { FormPage, RoutedApp } from '../../../spec/routed-app';
import { STORED_V1_COOKIE_MODE } from '../../../spec/stored-v1';
import {
  LOGOUT,
  REFRESH,
  World,
  marksInLocalStorage,
  plainGrant,
  track,
  useWorld,
} from '../../../spec/world';

describe('cookie mode', () => {
  let world: World;
  useWorld((fresh) => (world = fresh));
  const config = { storage: 'memory', contract: { withCredentials: true } } as const;
  const refresh = () => world.network.one(REFRESH);

  describe('on demand, after a start in an outage', () => {
    async function start() {
      world.stored = STORED_V1_COOKIE_MODE;
      const routes = [{ path: 'form', component: FormPage, canActivate: [authGuard] }];
      const app = RoutedApp.boot(world, routes, { ...config, renewal: 'on-demand' });
      await settle();
      await refresh().reply(503);
      await world.clock.advance(60_000);
      expect([app.auth.status(), world.network.open()]).toEqual(['signed-out', []]);
      return app;
    }

    it('is restored by the next request', async () => {
      (await start()).get();
      await settle();
      await refresh().reply(200, plainGrant(2));
      expect(world.network.one('/data').token).toBe('a2');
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
      expect(world.network.one('/data').token).toBeNull();
    });
  });

  describe('refresh() with no session', () => {
    async function refreshing(setUp: object = config) {
      const tab = await world.open(setUp);
      const outcome = track(tab.auth.refresh());
      await settle();
      return { tab, outcome };
    }

    it('signs in with a cookie from elsewhere, in all tabs and with one call', async () => {
      const [{ tab, outcome }, other] = [await refreshing(), await refreshing()];
      await refresh().reply(200, plainGrant(1));
      expect([outcome, other.outcome]).toEqual(Array(2).fill({ settled: true, value: undefined }));
      expect([tab.events, other.tab.auth.roles(), world.network.open()]).toEqual([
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
        expect([outcome.error.code, tab.events, world.stored]).toEqual([code, [], null]);
      });
    }

    it('does not undo a logout that the server never heard, and sends that instead', async () => {
      (await world.signedIn(plainGrant(1), config)).auth.logout();
      await world.network.one(LOGOUT).reply(0);
      const { tab, outcome } = await refreshing();
      await world.network.one(LOGOUT).reply(401);
      await refresh().reply(200, plainGrant(2));
      await world.network.one(LOGOUT).reply(204);
      expect([outcome.error.code, tab.events, marksInLocalStorage()]).toEqual([
        'no-session',
        [],
        [],
      ]);
    });

    it('never undoes a logout where the backend has no route for one', async () => {
      const withoutLogout = { ...config, contract: { ...config.contract, logout: null } };
      await (await world.signedIn(plainGrant(1), withoutLogout)).auth.logout();
      const { outcome } = await refreshing(withoutLogout);
      expect([outcome.error.code, world.network.open()]).toEqual(['no-session', []]);
    });

    it('forgets an unheard logout at the next login', async () => {
      const tab = await world.signedIn(plainGrant(1), config);
      tab.auth.logout();
      await world.network.one(LOGOUT).reply(0);
      await tab.login(plainGrant(2));
      expect(marksInLocalStorage()).toEqual([]);
    });
  });

  it('sends no cookie with a request that says so', async () => {
    const tab = await world.signedIn(plainGrant(1), config);
    for (const credentials of ['omit', 'include', undefined]) tab.get('/api/data', { credentials });
    expect(
      world.network.open().map(({ request, token }) => [request.withCredentials, token]),
    ).toEqual([
      [false, 'a1'],
      [true, 'a1'],
      [true, 'a1'],
    ]);
  });
});
