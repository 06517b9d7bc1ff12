import { FakeBrowser, marksInLocalStorage, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, LOGOUT, REFRESH, grant, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('a logout on the server', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const logouts = () =>
    browser.network.sent(LOGOUT).map(({ token, request }) => [token, request.body?.refresh_token]);

  for (const [name, sleptMs] of [
    ['has expired', 200_000],
    ['is refused before its time', 0],
  ] as const) {
    it(`gets a good token first if the old one ${name}, and stores none`, async () => {
      const tab = await browser.signedIn();
      browser.clock.jump(sleptMs);
      const outcome = track(tab.auth.logout());
      expect(tab.auth.status()).toBe('signed-out');
      await browser.network.one(LOGOUT).reply(401);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(outcome.settled).toBeFalse();
      await browser.network.one(LOGOUT).reply(401);
      expect(logouts().at(-1)).toEqual(['a2', 'r2']);
      expect([outcome.settled, browser.network.open(), browser.stored, tab.events]).toEqual([
        true,
        [],
        null,
        ['signed-out:logout'],
      ]);
    });
  }

  for (const where of ['this', 'another']) {
    it(`revokes what a refresh in ${where} tab brings, and spends no token twice`, async () => {
      const tabs = [await browser.signedIn(), await browser.open()];
      track(tabs[0].auth.refresh());
      await settle();
      tabs[where === 'this' ? 0 : 1].auth.logout();
      await browser.network.one(LOGOUT).reply(401);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect([logouts().at(-1), browser.stored]).toEqual([['a2', 'r2'], null]);
    });
  }

  it('revokes the newer tokens that another tab has stored unheard', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    other.auth.logout();
    await settle();
    expect(logouts().at(-1)).toEqual(['a2', 'r2']);
  });

  describe('with a cookie', () => {
    const config = { storage: 'memory', contract: { withCredentials: true } } as const;
    const open = () => browser.network.open().map(({ request }) => request.url.slice(4));

    async function logoutDuringRefresh() {
      const tabs = [await browser.open(config), await browser.signedIn(plainGrant(1), config)];
      track(tabs[0].auth.refresh());
      await settle();
      tabs[0].auth.logout();
      track(tabs[1].auth.login({}));
      await settle();
      return tabs;
    }

    it('is over before the next login goes out, in any tab', async () => {
      await logoutDuringRefresh();
      await browser.network.one(LOGOUT).reply(204);
      await browser.network.one(REFRESH).reply(200, plainGrant(2));
      expect(open()).toEqual([LOGOUT]);
      await browser.network.one(LOGOUT).reply(204);
      expect(open()).toEqual([LOGIN]);
      await browser.network.one(LOGIN).reply(200, plainGrant(7));
      expect(marksInLocalStorage()).toEqual([]);
    });

    it('holds up that login for timeoutMs at most, and never acts on its cookie', async () => {
      await logoutDuringRefresh();
      await browser.clock.advance(10_000);
      await browser.network.one(LOGIN).reply(200, plainGrant(7));
      expect([open(), browser.network.sent(REFRESH)[0].cancelled]).toEqual([[], true]);
    });

    it('also ends a login that it has overtaken', async () => {
      const { auth } = await browser.open(config);
      const outcome = track(auth.login({}));
      auth.logout();
      await browser.network.one(LOGIN).reply(200, plainGrant(7));
      await browser.network.one(LOGOUT).reply(204);
      expect([outcome.error.code, logouts()]).toEqual(['no-session', [['a7', undefined]]]);
    });

    it('holds up no app that starts after its own was destroyed', async () => {
      const tab = await browser.signedIn(plainGrant(1), config);
      track(tab.auth.refresh());
      await settle();
      tab.close();
      expect(marksInLocalStorage()).toEqual([]);
    });
  });

  it("is the reason in all tabs, although the server refuses one of them before the logout's write", async () => {
    const [tab, ...others] = [await browser.signedIn(), await browser.open(), await browser.open()];
    browser.storeFault = () => {
      browser.storeFault = undefined;
      return new Promise(() => undefined);
    };
    void tab.auth.logout();
    await settle();
    others[0].get();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(401);
    expect(others.map(({ events }) => events)).toEqual(Array(2).fill(['signed-out:logout']));
  });
});
