import { settle } from '../../../spec/fake-clock';
import { MortalPage } from '../../../spec/mortal-page';
import {
  LOGIN,
  LOGOUT,
  REFRESH,
  World,
  grant,
  plainGrant,
  track,
  useWorld,
} from '../../../spec/world';

// Step by step under a fake clock, and without Web Locks. Real pages prove it in e2e/reloads.
describe('a page that dies', () => {
  let world: World;
  let pages: MortalPage[];
  useWorld((fresh) => ([world, pages] = [fresh, []]));
  afterEach(() => pages.forEach((page) => page.die('crash')));
  const lastRefresh = () => world.network.sent(REFRESH).at(-1)!;
  const refreshes = () => world.network.sent(REFRESH).length;

  async function open(config = {}) {
    pages.push(new MortalPage(world, config));
    await settle();
    return pages.at(-1)!;
  }

  async function refreshing() {
    const page = await open();
    await page.tab.login();
    world.clock.jump(100_000);
    page.tab.get('/api/first');
    await settle();
    return page;
  }

  it('holds up no page that loads after it, and leaves no cookie', async () => {
    (await refreshing()).die();
    (await open()).tab.get();
    await settle();
    await lastRefresh().reply(200, grant(2));
    expect([refreshes(), world.network.one('/data').token]).toEqual([2, 'a2']);
    expect(document.cookie).not.toContain('ngx-bearer');
  });

  it('is noticed by a tab that waits for it', async () => {
    const holder = await refreshing();
    await open();
    await world.clock.advance(1000);
    holder.die();
    expect(refreshes()).toBe(1);
    await world.clock.advance(250);
    expect(refreshes()).toBe(2);
  });

  it('holds up the others for timeoutMs at most, if it leaves no trace', async () => {
    (await refreshing()).die('crash');
    await open();
    await world.clock.advance(9_999);
    expect(refreshes()).toBe(1);
    await world.clock.advance(1);
    expect(refreshes()).toBe(2);
  });

  it('is not waited for once its token turns out to be spent', async () => {
    (await refreshing()).die();
    const { tab } = await open();
    await lastRefresh().reply(401);
    expect(tab.events).toEqual(['signed-out:rejected']);
  });

  it('has saved the login that it told the app of', async () => {
    const page = await open();
    page.tab.auth.events$.subscribe(() => page.die());
    track(page.tab.auth.login({}));
    await world.network.one(LOGIN).reply(200, grant(1));
    expect([page.isDead, (await open()).tab.auth.status()]).toEqual([true, 'signed-in']);
  });

  it('has sent its logout, and stays logged out', async () => {
    const page = await open();
    await page.tab.login();
    page.tab.auth.logout();
    page.die();
    expect(world.network.one(LOGOUT).token).toBe('a1');
    expect([(await open()).tab.auth.status(), world.stored]).toEqual(['signed-out', null]);
  });

  it('stays logged out of a session that it had yet to read', async () => {
    await (await open()).tab.login();
    const page = new MortalPage(world);
    page.tab.auth.logout();
    page.die();
    expect((await open()).tab.auth.status()).toBe('signed-out');
    expect(document.cookie).not.toContain('ngx-bearer');
  });

  it('stays logged out of a login that it was still saving', async () => {
    const page = await open();
    page.dieAfter(0, true);
    track(page.tab.auth.setSession({ accessToken: 'a1' }));
    page.tab.auth.logout();
    await settle();
    expect(world.stored).toContain('a1');
    expect((await open()).tab.auth.status()).toBe('signed-out');
  });

  describe('in cookie mode', () => {
    const config = { storage: 'memory', contract: { withCredentials: true } };

    async function reloadTwice() {
      const first = await open(config);
      await first.tab.login(plainGrant(1));
      first.die();
      (await open(config)).die();
      return (await open(config)).tab;
    }

    it('may still deliver its cookie after the next page was refused', async () => {
      const { auth } = await reloadTwice();
      await lastRefresh().reply(401);
      await world.clock.advance(500);
      expect(auth.status()).toBe('restoring');
      await lastRefresh().reply(200, plainGrant(2));
      expect(await auth.getAccessToken()).toBe('a2');
    });

    it('holds up a login for two seconds, in which its cookie may come', async () => {
      const page = await open(config);
      await page.tab.login(plainGrant(1));
      page.tab.auth.logout();
      page.die();
      track((await open(config)).tab.auth.login({}));
      await world.clock.advance(1999);
      expect(world.network.open(LOGIN)).toEqual([]);
      await world.clock.advance(1);
      expect(world.network.open(LOGIN).length).toBe(1);
    });

    it('delays the end of a dead session by two seconds', async () => {
      const tab = await reloadTwice();
      world.network.onRequest = (exchange) => exchange.reply(401);
      await lastRefresh().reply(401);
      await world.clock.advance(1999);
      expect(tab.events).toEqual([]);
      await world.clock.advance(1);
      expect(tab.events).toEqual(['signed-out:rejected']);
    });
  });
});
