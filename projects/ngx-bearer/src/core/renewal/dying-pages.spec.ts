import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, LOGOUT, REFRESH, grant, plainGrant } from '../../../spec/grants';
import { MortalPage } from '../../../spec/mortal-page';
import { track } from '../../../spec/outcomes';

// Step by step under a fake clock, and without Web Locks. Real pages prove it in e2e/reloads.
describe('a page that dies', () => {
  let browser: FakeBrowser;
  let pages: MortalPage[];
  useFakeBrowser((fresh) => ([browser, pages] = [fresh, []]));
  afterEach(() => pages.forEach((page) => page.die('crash')));
  const lastRefresh = () => browser.network.sent(REFRESH).at(-1)!;
  const refreshes = () => browser.network.sent(REFRESH).length;

  async function open(config = {}) {
    pages.push(new MortalPage(browser, config));
    await settle();
    return pages.at(-1)!;
  }

  async function refreshing() {
    const page = await open();
    await page.tab.login();
    browser.clock.jump(100_000);
    page.tab.get('/api/first');
    await settle();
    return page;
  }

  it('holds up no page that loads after it, and leaves no cookie', async () => {
    (await refreshing()).die();
    (await open()).tab.get();
    await settle();
    await lastRefresh().reply(200, grant(2));
    expect([refreshes(), browser.network.one('/data').token]).toEqual([2, 'a2']);
    expect(document.cookie).not.toContain('ngx-bearer');
  });

  it('is noticed by a tab that waits for it', async () => {
    const holder = await refreshing();
    await open();
    await browser.clock.advance(1000);
    holder.die();
    expect(refreshes()).toBe(1);
    await browser.clock.advance(250);
    expect(refreshes()).toBe(2);
  });

  it('holds up the others for timeoutMs at most, if it leaves no trace', async () => {
    (await refreshing()).die('crash');
    await open();
    await browser.clock.advance(9_999);
    expect(refreshes()).toBe(1);
    await browser.clock.advance(1);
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
    await browser.network.one(LOGIN).reply(200, grant(1));
    expect([page.isDead, (await open()).tab.auth.status()]).toEqual([true, 'signed-in']);
  });

  it('has sent its logout, and stays logged out', async () => {
    const page = await open();
    await page.tab.login();
    page.tab.auth.logout();
    page.die();
    expect(browser.network.one(LOGOUT).token).toBe('a1');
    expect([(await open()).tab.auth.status(), browser.stored]).toEqual(['signed-out', null]);
  });

  it('stays logged out of a session that it had yet to read', async () => {
    await (await open()).tab.login();
    const page = new MortalPage(browser);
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
    expect(browser.stored).toContain('a1');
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
      await browser.clock.advance(500);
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
      await browser.clock.advance(1999);
      expect(browser.network.open(LOGIN)).toEqual([]);
      await browser.clock.advance(1);
      expect(browser.network.open(LOGIN).length).toBe(1);
    });

    it('delays the end of a dead session by two seconds', async () => {
      const tab = await reloadTwice();
      browser.network.onRequest = (exchange) => exchange.reply(401);
      await lastRefresh().reply(401);
      await browser.clock.advance(1999);
      expect(tab.events).toEqual([]);
      await browser.clock.advance(1);
      expect(tab.events).toEqual(['signed-out:rejected']);
    });
  });
});
