import { withCookieSession } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, LOGOUT } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { Tab } from '../../../spec/tab';

const ME = '/auth/me';
const EDITOR = { id: 'editor' };
const ADMIN = { id: 'admin' };

// Real tabs on a real server prove it in e2e/interop/gate.spec.ts.
describe("a cookie session's gate", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh).useWebLocks());

  const one = (path: string) => browser.network.one(path);
  const count = (path: string) => browser.network.sent(path).length;
  const post = (tab: Tab) => track(firstValueFrom(tab.http.post('/api/data', {})));
  const hide = () => spyOnProperty(document, 'hidden').and.returnValue(true);

  async function open(user: object | null, contract = {}) {
    const tab = await browser.open({}, [withCookieSession({ csrf: null, ...contract })]);
    await one(ME).reply(user ? 200 : 401, user);
    return tab;
  }
  async function startLogin(tab: Tab) {
    const outcome = track(tab.auth.login({}));
    await settle();
    return outcome;
  }
  async function finishLogin(user: object) {
    await one(LOGIN).reply(204);
    await one(ME).reply(200, user);
  }

  it("has a login wait until another tab's logout is stored, which would otherwise undo it", async () => {
    const [next, leaving] = [await open(EDITOR), await open(EDITOR)];
    browser.network.onRequest = (exchange) => void settle().then(() => exchange.reply(200, ADMIN));
    browser.storeFault = () => Promise.reject(new Error());
    await browser.dispatch('pageshow');
    track(leaving.auth.logout());
    await browser.clock.advance(50);
    await startLogin(next);
    for (let pause = 0; pause < 5; pause++) await browser.clock.advance(10);
    browser.storeFault = undefined;
    for (let pause = 0; pause < 5; pause++) await browser.clock.advance(100);
    expect([next, leaving].map(({ auth }) => auth.userId())).toEqual(['admin', 'admin']);
  });

  describe("has a guest's request wait for a login", () => {
    for (const where of ['this tab', 'another tab']) {
      it(`in ${where}, and then fails a write and sends a read`, async () => {
        const [guest, other] = [await open(null), await open(null)];
        await startLogin(where === 'this tab' ? guest : other);
        await one(LOGIN).reply(204);
        const write = post(guest);
        guest.get();
        await settle();
        expect(count('/data')).toBe(0);
        await one(ME).reply(200, ADMIN);
        expect(write.error.status).toBe(401);
        expect(one('/data').request.method).toBe('GET');
      });
    }

    it('that is refused, and then sends it with no further call', async () => {
      const guest = await open(null);
      await startLogin(guest);
      post(guest);
      await one(LOGIN).reply(401);
      expect({ sent: count('/data'), asked: count(ME) }).toEqual({ sent: 1, asked: 1 });
    });

    for (const [user, sent] of [
      [ADMIN, 0],
      [null, 1],
    ] as const) {
      it(`whose "who am I" failed, and sends ${sent} once the server names ${user?.id}`, async () => {
        const [guest, other] = [await open(null), await open(null)];
        await startLogin(other);
        await one(LOGIN).reply(204);
        await one(ME).reply(503);
        const early = post(guest);
        await settle();
        await one(ME).reply(503);
        expect({ status: early.error.status, sent: count('/data') }).toEqual({
          status: 503,
          sent: 0,
        });

        post(guest);
        await settle();
        await one(ME).reply(user ? 200 : 401, user);
        expect(count('/data')).toBe(sent);
      });
    }

    it('for no longer than timeoutMs', async () => {
      const guest = await open(null);
      await startLogin(guest);
      const write = post(guest);
      await browser.clock.advance(6000);
      await one(LOGIN).reply(204);
      await browser.clock.advance(4000);
      expect({ status: write.error.status, sent: count('/data') }).toEqual({ status: 0, sent: 0 });
    });

    it('that it has slept through, also if "who am I" is then down', async () => {
      const [guest, other] = [await open(null), await open(null)];
      await browser.dispatch('freeze');
      browser.messagesArrive = false;
      await startLogin(other);
      await finishLogin(ADMIN);
      browser.network.onRequest = (exchange) => exchange.reply(503);
      const write = post(guest);
      await browser.clock.advance(2000);
      expect({ status: write.error.status, sent: count('/data') }).toEqual({
        status: 503,
        sent: 0,
      });
    });
  });

  it('does not have a guest wait for the "who am I" of a tab that is shown again', async () => {
    const guest = await open(null);
    await browser.dispatch('visibilitychange');
    post(guest);
    await settle();
    expect({ asking: browser.network.open(ME).length, sent: count('/data') }).toEqual({
      asking: 1,
      sent: 1,
    });
  });

  describe('after a logout that has not reached the server', () => {
    async function loggedOut() {
      const tab = await open(EDITOR);
      tab.auth.logout();
      await one(LOGOUT).reply(0);
      return tab;
    }

    it('sends one logout first, and then the reads and writes', async () => {
      const tab = await loggedOut();
      tab.get();
      post(tab);
      await settle();
      expect(count('/data')).toBe(0);
      await one(LOGOUT).reply(204);
      expect({ sent: count('/data'), logouts: count(LOGOUT) }).toEqual({ sent: 2, logouts: 2 });
    });

    it('fails a request unsent while the logout fails', async () => {
      const read = (await loggedOut()).get();
      await settle();
      await one(LOGOUT).reply(503);
      expect({ status: read.error.status, sent: count('/data') }).toEqual({ status: 0, sent: 0 });
    });

    it('waits for the call that is under way, and makes no second', async () => {
      const tab = await open(EDITOR);
      tab.auth.logout();
      tab.get();
      await browser.clock.advance(500);
      expect(count('/data')).toBe(0);
      await one(LOGOUT).reply(204);
      expect({ sent: count('/data'), logouts: count(LOGOUT) }).toEqual({ sent: 1, logouts: 1 });
    });
  });

  it('asks nobody with the old cookie while a login waits out a write that outlasts timeoutMs', async () => {
    const tabs = [await open(EDITOR), await open(EDITOR)];
    const write = post(tabs[1]);
    await startLogin(tabs[0]);
    await browser.clock.advance(10_500);
    expect(count(ME)).toBe(2);
    await finishLogin(ADMIN);
    expect(tabs.map(({ auth }) => auth.userId())).toEqual(['admin', 'admin']);
    expect(write.error.status).toBe(401);
  });

  it('does not have a login wait for a tab that is frozen as it reads the record', async () => {
    const [tab, frozen] = [await open(EDITOR), await open(EDITOR)];
    hide();
    await browser.dispatch('visibilitychange');
    browser.storeFault = () => new Promise(() => (browser.storeFault = undefined));
    frozen.get();
    await settle();
    await startLogin(tab);
    expect(count(LOGIN)).toBe(1);
  });

  it("lets a hidden tab's upload finish when the same user signs in again", async () => {
    const [tab, hidden] = [await open(EDITOR), await open(EDITOR)];
    hide();
    await browser.dispatch('visibilitychange');
    const upload = post(hidden);
    await settle();
    await startLogin(tab);
    await browser.clock.advance(5000);
    expect(count(LOGIN)).toBe(0);
    await one('/data').reply(200, 'saved');
    await finishLogin(EDITOR);
    expect(upload.value).toBe('saved');
  });

  it('asks "who am I" without the lease, and not while an updateWith may be replacing the cookie', async () => {
    const tab = await open(EDITOR);
    track(tab.auth.updateWith({ url: '/password' }));
    await settle();
    const refreshing = track(tab.auth.refresh());
    await settle();
    expect(count(ME)).toBe(1);
    await one('/password').reply(204);
    await one(ME).reply(200, EDITOR);
    expect(JSON.parse(browser.stored!).session.leasedAt).toBeUndefined();
    await one(ME).reply(200, EDITOR);
    expect(refreshing).toEqual({ settled: true, value: undefined });
  });

  it('checks the session after a refusal inside a 200', async () => {
    const classify = ({ body }) => (body?.code === 401 ? 'unauthenticated' : null);
    const tab = await open(EDITOR, { classify });
    const write = post(tab);
    await one('/data').reply(200, { code: 401 });
    await one(ME).reply(200, { code: 401 });
    expect({ status: write.error.status, events: tab.events }).toEqual({
      status: 401,
      events: ['signed-out:rejected'],
    });
  });

  it('honours the Retry-After of "who am I" in all tabs', async () => {
    const [tab, other] = [await open(EDITOR), await open(EDITOR)];
    track(tab.auth.refresh());
    await settle();
    await one(ME).reply(429, null, { 'Retry-After': '60' });
    const refreshing = track(other.auth.refresh());
    await browser.clock.advance(59_000);
    expect({ code: refreshing.error.code, asked: count(ME) }).toEqual({
      code: 'unavailable',
      asked: 3,
    });
  });
});
