import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant, jwt, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

describe('time', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const now = () => Date.now() / 1000;
  const noRefresh = { contract: { refresh: null } };
  const lifetimeOf = ({ auth }) => auth.expiresAt() && auth.expiresAt() - auth.receivedAt();

  for (const skew of [-5 * HOUR, 5 * HOUR]) {
    it(`counts the lifetime from receipt on a clock that is ${skew / HOUR} h off`, async () => {
      const iat = now();
      browser.clock.jump(skew);
      const tab = await browser.signedIn({ token: jwt({ iat, exp: iat + 600 }) });
      await browser.clock.advance(449_000);
      expect([lifetimeOf(tab), tab.auth.status(), browser.network.sent(REFRESH)]).toEqual([
        600_000,
        'signed-in',
        [],
      ]);
    });
  }

  it("goes by the server's Date header when the JWT has no iat", async () => {
    const tab = await browser.open();
    const [token, Date_] = [jwt({ exp: now() + 21_600 }), new Date(Date.now()).toUTCString()];
    browser.clock.jump(3 * HOUR);
    await tab.login({ token }, {}, { Date: Date_ });
    expect(lifetimeOf(tab)).toBe(6 * HOUR);
  });

  for (const [name, body, lifetime] of [
    ['a numeric string', () => ({ token: 'a', expires_in: '60' }), 60_000],
    ['a word, beside a JWT', () => ({ token: jwt({ exp: now() + 30 }), expiresIn: '1h' }), 30_000],
    ['an opaque token', () => ({ token: 'a' }), null],
    ['a JWT without exp', () => ({ token: jwt({ iat: now() }) }), null],
    ['a JWT that looks expired', () => ({ token: jwt({ exp: now() - 1 }) }), null],
    ['zero', () => ({ token: 'a', expires_in: 0 }), null],
  ] as const) {
    it(`reads the lifetime from ${name} as ${lifetime}`, async () =>
      expect(lifetimeOf(await browser.signedIn(body()))).toBe(lifetime));
  }

  it("ignores the JWT's exp when expiresIn is null", async () => {
    const tab = await browser.open(noRefresh);
    await tab.auth.setSession({ accessToken: jwt({ exp: now() + 1 }), expiresIn: null });
    await browser.clock.advance(DAY);
    expect([tab.auth.expiresAt(), tab.auth.status()]).toEqual([null, 'signed-in']);
  });

  for (const days of [30, 40, 50 * 365]) {
    it(`renews a ${days}-day token on time`, async () => {
      await browser.signedIn(grant(1, { expires_in: days * 86_400 }));
      await browser.clock.advance(days * DAY * 0.75 - 1);
      expect(browser.network.sent(REFRESH).length).toBe(0);
      await browser.clock.advance(1);
      expect(browser.network.sent(REFRESH).length).toBe(1);
    });
  }

  it('signs out by itself when a token that has no refresh expires', async () => {
    const tab = await browser.signedIn(grant(1), noRefresh);
    await browser.clock.advance(100_000);
    expect([tab.events, browser.stored, browser.clock.pending]).toEqual([
      ['signed-out:expired'],
      null,
      0,
    ]);
  });

  it('signs out when an outage outlasts a token that only renews itself', async () => {
    const tab = await browser.signedIn(plainGrant(1));
    browser.network.onRequest = (exchange) => exchange.reply(503);
    await browser.clock.advance(99_999);
    expect(tab.auth.status()).toBe('signed-in');
    await browser.clock.advance(1);
    expect(tab.events.at(-1)).toBe('signed-out:expired');
  });

  it('after sleep, sends a request bare if the session has expired', async () => {
    const tab = await browser.signedIn(grant(1), noRefresh);
    browser.clock.jump(DAY);
    tab.get();
    await settle();
    expect([browser.network.one('/data').token, tab.events]).toEqual([
      null,
      ['signed-out:expired'],
    ]);
  });

  for (const [status, events] of [
    [200, ['refreshed']],
    [401, ['signed-out:expired']],
  ] as const) {
    it(`asks the server before it trusts a clock that jumped ahead, and gets ${status}`, async () => {
      const tab = await browser.signedIn(plainGrant(1));
      browser.clock.jump(DAY);
      await browser.dispatch('visibilitychange');
      await browser.clock.advance(0);
      await browser.network.one(REFRESH).reply(status, plainGrant(2));
      expect(tab.events).toEqual([...events]);
    });
  }

  it('renews on time although the clock was set back', async () => {
    await browser.signedIn(plainGrant(1));
    browser.clock.jump(-HOUR);
    await browser.clock.advance(75_000);
    expect(browser.network.sent(REFRESH).length).toBe(1);
  });

  it('renews a stored token that seems to come from the future', async () => {
    (await browser.signedIn(plainGrant(1))).close();
    browser.clock.jump(-HOUR);
    await browser.open();
    await browser.clock.advance(0);
    expect(browser.network.sent(REFRESH).length).toBe(1);
  });

  describe('restoring an expired session', () => {
    async function reopen() {
      (await browser.signedIn()).close();
      browser.clock.jump(DAY);
      const tab = await browser.open();
      const result = tab.get();
      expect(tab.auth.status()).toBe('restoring');
      return { tab, result };
    }

    it('renews it before the app sees it', async () => {
      const { tab } = await reopen();
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect([tab.auth.status(), tab.events, browser.network.one('/data').token]).toEqual([
        'signed-in',
        [],
        'a2',
      ]);
    });

    it('sends the first requests bare if the server refuses', async () => {
      const { tab } = await reopen();
      await browser.network.one(REFRESH).reply(401);
      expect([tab.events, browser.network.one('/data').token]).toEqual([
        ['signed-out:rejected'],
        null,
      ]);
    });

    it('stays signed in if the server does not answer', async () => {
      const { tab, result } = await reopen();
      await browser.clock.advance(10_000);
      expect([tab.auth.status(), tab.auth.roles(), result.error.status]).toEqual([
        'signed-in',
        ['editor'],
        0,
      ]);
    });
  });

  it('settles every promise and leaves no timer when the injector ends', async () => {
    const tab = await browser.signedIn();
    const outcomes = [track(tab.auth.refresh()), track(tab.auth.login({}))];
    await settle();
    tab.close();
    await browser.clock.advance(0);
    expect([outcomes.map(({ error }) => error.code), browser.clock.pending]).toEqual([
      ['unavailable', 'unavailable'],
      0,
    ]);
  });
});
