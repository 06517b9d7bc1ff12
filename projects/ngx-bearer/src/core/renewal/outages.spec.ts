import { firstValueFrom } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { STORED_V1 } from '../../../spec/stored-v1';

const HOUR = 3_600_000;

describe('without a working server', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const now = () => Date.now() / 1000;
  const refreshesGet = (status: number) =>
    (browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith(REFRESH) && exchange.reply(status));

  describe("an answer that may not be the backend's", () => {
    const PAGE = '<html><body>Request blocked</body></html>';
    const refresh = () => browser.network.one(REFRESH);
    const refreshes = () => browser.network.sent(REFRESH).length;

    async function waiting(config = {}) {
      const tab = await browser.signedIn(grant(1), config);
      tab.get();
      await browser.network.one('/data').reply(401);
      return tab;
    }

    for (const status of [400, 403, 404, 405, 406]) {
      it(`is asked for again after ${status}, and the waiting request goes on`, async () => {
        const tab = await waiting();
        await refresh().reply(status, PAGE);
        await browser.clock.advance(1000);
        await refresh().reply(200, grant(2));
        expect([browser.network.one('/data').token, tab.events]).toEqual(['a2', ['refreshed']]);
      });
    }

    for (const config of [{}, { renewal: 'on-demand' }, { timeoutMs: 800 }]) {
      it(`is believed the third time in a row, with ${JSON.stringify(config)}`, async () => {
        const tab = await waiting(config);
        browser.network.onRequest = (exchange) => exchange.reply(403, PAGE);
        await refresh().reply(403, PAGE);
        await browser.clock.advance(5000);
        expect([tab.events.at(-1), refreshes()]).toEqual(['signed-out:rejected', 3]);
      });
    }

    it('counts from the start after any other answer', async () => {
      const tab = await waiting();
      const statuses = [403, 503, 403, 403, 200];
      browser.network.onRequest = (exchange) => {
        const status = exchange.request.url.endsWith(REFRESH) ? statuses.shift()! : 200;
        exchange.reply(status, status === 200 ? grant(2) : PAGE);
      };
      await refresh().reply(403, PAGE);
      await browser.clock.advance(10_000);
      expect(tab.events).toEqual(['refresh-failed', 'refreshed']);
    });

    it('is not what a 401 with a page is', async () => {
      const tab = await waiting();
      await refresh().reply(401, PAGE);
      expect(tab.events).toEqual(['signed-out:rejected']);
    });

    it('is an outage if it says that a route is missing which has worked, also after a reload', async () => {
      const first = await waiting();
      await refresh().reply(200, grant(2));
      first.close();
      const { auth } = await browser.open();
      refreshesGet(404);
      await browser.clock.advance(HOUR);
      browser.network.onRequest = undefined;
      const forced = track(auth.refresh());
      await settle();
      await refresh().reply(404);
      expect([auth.status(), forced.error.code]).toEqual(['signed-in', 'unavailable']);
    });
  });

  for (const storage of ['persistent', 'memory'] as const) {
    it(`keeps all tabs to one Retry-After, with ${storage} storage`, async () => {
      const config = { storage, contract: { withCredentials: true } };
      const tabs = [
        await browser.open(config),
        await browser.open(config),
        await browser.signedIn(grant(1), config),
      ];
      browser.clock.jump(100_000);
      const outcomes = tabs.map((tab) => tab.get());
      await settle();
      await browser.network.one(REFRESH).reply(429, null, { 'Retry-After': '60' });
      await browser.clock.advance(59_999);
      expect([
        outcomes.map(({ error }) => error?.status),
        browser.network.sent(REFRESH).length,
      ]).toEqual([[429, 429, 429], 1]);
      await browser.clock.advance(1);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(await tabs[1].auth.getAccessToken()).toBe('a2');
    });
  }

  describe('a GET with an expired token', () => {
    for (const [body, sent] of [
      [null, 1],
      ['<html>Gateway Time-out</html>', 0],
    ] as const) {
      it(`${sent ? 'goes' : 'does not go'} out after a 504 with the body ${body}`, async () => {
        const tab = await browser.signedIn();
        browser.clock.jump(100_000);
        tab.get();
        await settle();
        await browser.network.one(REFRESH).reply(504, body);
        expect(browser.network.sent('/data').length).toBe(sent);
      });
    }

    it('goes out when there is no network, since a cache may answer', async () => {
      const tab = await browser.signedIn();
      browser.clock.jump(100_000);
      refreshesGet(0);
      const first = tab.get();
      await settle();
      await browser.network.one('/data').reply(200, 'cached');
      const second = tab.get();
      await browser.network.one('/data').reply(0);
      expect([first.value, second.error.status, tab.events]).toEqual([
        'cached',
        0,
        ['refresh-failed'],
      ]);
    });

    it('goes out at a start without a network too', async () => {
      (await browser.signedIn()).close();
      browser.clock.jump(100_000);
      refreshesGet(0);
      browser.start().get();
      await settle();
      expect(browser.network.one('/data').token).toBe('a1');
    });

    it('is replayed if the network turns out to be back', async () => {
      const tab = await browser.signedIn();
      browser.clock.jump(100_000);
      tab.get();
      await settle();
      await browser.network.one(REFRESH).reply(0);
      await browser.network.one('/data').reply(401);
      await browser.clock.advance(1000);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(browser.network.one('/data').token).toBe('a2');
    });
  });

  it('keeps no caller waiting on a device that is offline', async () => {
    spyOnProperty(navigator, 'onLine').and.returnValue(false);
    const tab = await browser.signedIn();
    refreshesGet(0);
    await browser.clock.advance(76_000);
    browser.clock.jump(24_000);
    const outcomes: any[] = [];
    for (let count = 0; count < 3; count++) {
      outcomes.push(track(firstValueFrom(tab.http.post('/api/data', {}))));
      await settle();
    }
    expect(outcomes.map(({ error }) => error?.status)).toEqual([0, 0, 0]);
    expect(browser.network.sent('/data')).toEqual([]);
  });

  it('ends each refresh that is never answered, so that two are open at most', async () => {
    await browser.signedIn();
    const open: number[] = [];
    for (let second = 0; second < 400; second++) {
      await browser.clock.advance(1000);
      open.push(browser.network.open(REFRESH).length);
    }
    expect(Math.max(...open)).toBe(2);
    expect(open.slice(300)).toContain(0);
  });

  describe('a refresh token that has run out', () => {
    for (const [name, more] of [
      ['its exp', () => ({ refresh_token: jwt({ iat: now(), exp: now() + 500 }) })],
      ['refresh_expires_in', () => ({ refresh_expires_in: 500 })],
    ] as const) {
      for (const status of [500, 0, 401]) {
        it(`by ${name} ends the session as expired, when the refresh gets ${status}`, async () => {
          const tab = await browser.signedIn(grant(1, more()));
          browser.clock.jump(500_000);
          refreshesGet(status);
          await browser.dispatch('pageshow');
          await browser.clock.advance(0);
          expect([tab.events.at(-1), browser.stored]).toEqual(['signed-out:expired', null]);
        });
      }

      it(`by ${name} ends an outage at that moment, and no sooner`, async () => {
        const body = grant(1, more());
        browser.clock.jump(5 * HOUR);
        const tab = await browser.signedIn(body);
        refreshesGet(500);
        await browser.clock.advance(499_999);
        expect(tab.auth.status()).toBe('signed-in');
        await browser.clock.advance(1);
        expect(tab.events.at(-1)).toBe('signed-out:expired');
      });
    }

    it('ends a session in format version 1 too', async () => {
      browser.stored = STORED_V1.replace('"r1"', `"${jwt({ exp: now() + 500 })}"`);
      browser.clock.jump(500_000);
      refreshesGet(500);
      expect((await browser.open()).events.at(-1)).toBe('signed-out:expired');
    });

    it('is still tried, since the clock may be wrong', async () => {
      const tab = await browser.signedIn(grant(1, { refresh_expires_in: 500 }));
      browser.clock.jump(HOUR);
      const token = tab.auth.getAccessToken();
      await settle();
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(await token).toBe('a2');
    });

    it('is renewed in time if it is the shorter-lived of the two', async () => {
      await browser.signedIn(grant(1, { expires_in: 8, refresh_expires_in: 4 }));
      await browser.clock.advance(3000);
      expect(browser.network.sent(REFRESH).length).toBe(1);
    });

    it('causes no burst of refreshes when its end is fixed', async () => {
      const body = (n) => grant(n, { refresh_token: 'r1', expires_in: 3600 });
      const tab = await browser.signedIn({ ...body(1), refresh_expires_in: 1800 });
      const end = Date.now() + 1_800_000;
      browser.network.onRequest = (exchange) =>
        exchange.reply(Date.now() < end ? 200 : 400, body(2));
      await browser.clock.advance(HOUR);
      expect([tab.auth.status(), browser.network.sent(REFRESH).length]).toEqual(['signed-in', 6]);
      await browser.clock.advance(HOUR);
      expect(tab.events.at(-1)).toBe('signed-out:expired');
    });

    it('is not what a refresh_expires_in of 0 means', async () => {
      const tab = await browser.signedIn(grant(1, { refresh_expires_in: 0 }));
      refreshesGet(500);
      await browser.clock.advance(HOUR);
      expect(tab.auth.status()).toBe('signed-in');
    });
  });
});
