import { settle } from '../../../spec/fake-clock';
import {
  LOGIN,
  marksInLocalStorage,
  LOGOUT,
  REFRESH,
  World,
  grant,
  plainGrant,
  track,
  useWorld,
} from '../../../spec/world';

describe('a logout on the server', () => {
  let world: World;
  useWorld((fresh) => (world = fresh));
  const logouts = () =>
    world.network.sent(LOGOUT).map(({ token, request }) => [token, request.body?.refresh_token]);

  for (const [name, sleptMs] of [
    ['has expired', 200_000],
    ['is refused before its time', 0],
  ] as const) {
    it(`gets a good token first if the old one ${name}, and stores none`, async () => {
      const tab = await world.signedIn();
      world.clock.jump(sleptMs);
      const outcome = track(tab.auth.logout());
      expect(tab.auth.status()).toBe('signed-out');
      await world.network.one(LOGOUT).reply(401);
      await world.network.one(REFRESH).reply(200, grant(2));
      expect(outcome.settled).toBeFalse();
      await world.network.one(LOGOUT).reply(401);
      expect(logouts().at(-1)).toEqual(['a2', 'r2']);
      expect([outcome.settled, world.network.open(), world.stored, tab.events]).toEqual([
        true,
        [],
        null,
        ['signed-out:logout'],
      ]);
    });
  }

  for (const where of ['this', 'another']) {
    it(`revokes what a refresh in ${where} tab brings, and spends no token twice`, async () => {
      const tabs = [await world.signedIn(), await world.open()];
      track(tabs[0].auth.refresh());
      await settle();
      tabs[where === 'this' ? 0 : 1].auth.logout();
      await world.network.one(LOGOUT).reply(401);
      await world.network.one(REFRESH).reply(200, grant(2));
      expect([logouts().at(-1), world.stored]).toEqual([['a2', 'r2'], null]);
    });
  }

  it('revokes the newer tokens that another tab has stored unheard', async () => {
    const [one, other] = [await world.signedIn(), await world.open()];
    world.messagesArrive = false;
    track(one.auth.refresh());
    await settle();
    await world.network.one(REFRESH).reply(200, grant(2));
    other.auth.logout();
    await settle();
    expect(logouts().at(-1)).toEqual(['a2', 'r2']);
  });

  describe('with a cookie', () => {
    const config = { storage: 'memory', contract: { withCredentials: true } } as const;
    const open = () => world.network.open().map(({ request }) => request.url.slice(4));

    async function logoutDuringRefresh() {
      const tabs = [await world.open(config), await world.signedIn(plainGrant(1), config)];
      track(tabs[0].auth.refresh());
      await settle();
      tabs[0].auth.logout();
      track(tabs[1].auth.login({}));
      await settle();
      return tabs;
    }

    it('is over before the next login goes out, in any tab', async () => {
      await logoutDuringRefresh();
      await world.network.one(LOGOUT).reply(204);
      await world.network.one(REFRESH).reply(200, plainGrant(2));
      expect(open()).toEqual([LOGOUT]);
      await world.network.one(LOGOUT).reply(204);
      expect(open()).toEqual([LOGIN]);
      await world.network.one(LOGIN).reply(200, plainGrant(7));
      expect(marksInLocalStorage()).toEqual([]);
    });

    it('holds up that login for timeoutMs at most, and never acts on its cookie', async () => {
      await logoutDuringRefresh();
      await world.clock.advance(10_000);
      await world.network.one(LOGIN).reply(200, plainGrant(7));
      expect([open(), world.network.sent(REFRESH)[0].cancelled]).toEqual([[], true]);
    });

    it('also ends a login that it has overtaken', async () => {
      const { auth } = await world.open(config);
      const outcome = track(auth.login({}));
      auth.logout();
      await world.network.one(LOGIN).reply(200, plainGrant(7));
      await world.network.one(LOGOUT).reply(204);
      expect([outcome.error.code, logouts()]).toEqual(['no-session', [['a7', undefined]]]);
    });

    it('holds up no app that starts after its own was destroyed', async () => {
      const tab = await world.signedIn(plainGrant(1), config);
      track(tab.auth.refresh());
      await settle();
      tab.close();
      expect(marksInLocalStorage()).toEqual([]);
    });
  });
});
