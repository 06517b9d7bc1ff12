import { computed } from '@angular/core';
import { firstValueFrom } from 'rxjs';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant, jwt, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('renewal', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const refresh = () => browser.network.one(REFRESH);
  const refreshes = () => browser.network.sent(REFRESH).length;
  const data = () => browser.network.one('/data');

  /** A signed-in tab whose token expired during sleep, and a request that waits for a refresh. */
  async function waiting(body: object = grant(1)) {
    const tab = await browser.signedIn(body);
    browser.clock.jump(100_000);
    const result = tab.get();
    await settle();
    return { tab, result };
  }

  function answerRefreshes(body: (n: number) => object) {
    browser.network.onRequest = (exchange) => {
      if (exchange.request.url.endsWith(REFRESH)) exchange.reply(200, body(refreshes() + 1));
    };
  }

  it('serves any number of refused requests with one refresh, also a refusal that comes after it', async () => {
    const tab = await browser.signedIn();
    const results = Array.from({ length: 20 }, () => tab.get());
    const [straggler, ...others] = browser.network.open('/data');
    for (const exchange of others) await exchange.reply(401);
    expect([refresh().request.body, refresh().token]).toEqual([{ refresh_token: 'r1' }, null]);
    await refresh().reply(200, grant(2));
    await straggler.reply(401);
    for (const exchange of browser.network.open('/data')) await exchange.reply(200, exchange.token);
    expect(results.map(({ value }) => value)).toEqual(Array(20).fill('a2'));
    expect([refreshes(), tab.events]).toEqual([1, ['refreshed']]);
  });

  it('replays once, with the same body, and keeps the session after a second refusal', async () => {
    const tab = await browser.signedIn();
    const body = new FormData();
    const result = track(firstValueFrom(tab.http.post('/api/data', body)));
    await data().reply(401);
    await refresh().reply(200, grant(2));
    expect(data().request.body).toBe(body);
    await data().reply(401);
    expect([result.error.status, refreshes(), tab.auth.status()]).toEqual([401, 1, 'signed-in']);
  });

  describe('for a path that refuses every token', () => {
    let refuses: (url: string, token: string | null) => boolean;

    async function poll(tab, url: string, times = 1) {
      for (let count = 1; count < times; count++) await poll(tab, url);
      const outcome = tab.get(`${url}?at=${Date.now()}`);
      await browser.clock.advance(1000);
      return outcome.error?.status ?? 200;
    }

    async function polledTenTimes() {
      const tab = await browser.signedIn({ token: 'a1' });
      refuses = (url) => url.includes('widget');
      browser.network.onRequest = (exchange) =>
        exchange.reply(refuses(exchange.request.url, exchange.token) ? 401 : 200, {
          token: `a${refreshes() + 1}`,
        });
      expect([await poll(tab, '/api/widget', 10), refreshes()]).toEqual([401, 2]);
      return tab;
    }

    it('is given up, while other paths are still renewed for', async () => {
      const tab = await polledTenTimes();
      refuses = (url, token) => url.includes('data') && token === 'a3';
      expect([await poll(tab, '/api/data'), refreshes()]).toEqual([200, 3]);
    });

    for (const after of ['it has answered', 'ten minutes']) {
      it(`is tried again after ${after}`, async () => {
        const tab = await polledTenTimes();
        refuses = () => false;
        await (after === 'ten minutes' ? browser.clock.advance(600_000) : poll(tab, '/api/widget'));
        refuses = (url, token) => url.includes('widget') && token === 'a3';
        expect(await poll(tab, '/api/widget')).toBe(200);
      });
    }
  });

  it('neither refreshes nor signs out on a 403', async () => {
    const tab = await browser.signedIn();
    const result = tab.get();
    await data().reply(403);
    expect([result.error.status, refreshes(), tab.events]).toEqual([403, 0, ['forbidden']]);
  });

  it('renews at three quarters of the lifetime, and holds no request meanwhile', async () => {
    const tab = await browser.signedIn(plainGrant(1));
    await browser.clock.advance(74_999);
    expect(refreshes()).toBe(0);
    await browser.clock.advance(1);
    expect([refresh().token, refresh().request.body]).toEqual(['a1', null]);
    tab.get();
    expect(data().token).toBe('a1');
  });

  it('starts a renewal that sleep made overdue with the next request', async () => {
    const tab = await browser.signedIn();
    browser.clock.jump(80_000);
    tab.get();
    expect(data().token).toBe('a1');
    await settle();
    expect(refreshes()).toBe(1);
  });

  for (const [name, body, most] of [
    ['a 5 s token', (n) => grant(n, { expires_in: 5 }), 160],
    ['the same token', () => grant(1), 8],
    ['ever shorter tokens', (n) => grant(n, { expires_in: 200 / 2 ** n }), 7],
    [
      'tokens that dwindle to a second',
      (n) => grant(n, { expires_in: Math.max(1, 200 / 2 ** n) }),
      7,
    ],
  ] as const) {
    it(`does not loop on ${name}`, async () => {
      const tab = await browser.signedIn(body(1));
      answerRefreshes(body);
      await browser.clock.advance(600_000);
      expect(refreshes()).toBeGreaterThan(3);
      expect(refreshes()).toBeLessThanOrEqual(most);
      expect(tab.auth.status()).toBe('signed-in');
    });
  }

  for (const [status, body, seen] of [
    [408, null, 408],
    [429, null, 429],
    [500, null, 500],
    [503, null, 503],
    [200, '<html>Sign in to the Wi-Fi</html>', 503],
  ] as const) {
    it(`keeps the session when a refresh gets status ${status}, and recovers by itself`, async () => {
      const { tab, result } = await waiting();
      await refresh().reply(status, body);
      expect([result.error.status, tab.events]).toEqual([seen, ['refresh-failed']]);
      await browser.clock.advance(1000);
      await refresh().reply(200, grant(2));
      expect(await tab.auth.getAccessToken()).toBe('a2');
    });
  }

  it('gives waiting callers an error after timeoutMs, and still saves the late answer', async () => {
    const { tab, result } = await waiting();
    const token = track(tab.auth.getAccessToken());
    await browser.clock.advance(9_999);
    expect(result.settled).toBeFalse();
    await browser.clock.advance(1);
    expect([result.error.status, token.error.code]).toEqual([0, 'unavailable']);
    await refresh().reply(200, grant(2));
    expect(browser.stored).toContain('"r2"');
  });

  it('lets a late answer save a session whose retry was refused', async () => {
    const { tab } = await waiting();
    await browser.clock.advance(11_000);
    const [late, retry] = browser.network.open(REFRESH);
    await retry.reply(401);
    await browser.clock.advance(5000);
    await late.reply(200, grant(2));
    expect([await tab.auth.getAccessToken(), tab.events]).toEqual([
      'a2',
      ['refresh-failed', 'refreshed'],
    ]);
  });

  it('ends the session when the retry was refused and no late answer comes', async () => {
    const { tab } = await waiting();
    await browser.clock.advance(11_000);
    await browser.network.open(REFRESH)[1].reply(401);
    await browser.clock.advance(10_000);
    expect([tab.events.at(-1), refreshes()]).toEqual(['signed-out:rejected', 2]);
  });

  it('ignores a late refusal while its retry is under way', async () => {
    const { tab } = await waiting();
    await browser.clock.advance(11_000);
    const [late, retry] = browser.network.open(REFRESH);
    await late.reply(401);
    await retry.reply(200, grant(2));
    expect(await tab.auth.getAccessToken()).toBe('a2');
  });

  for (const [random, gaps] of [
    [0, [500, 1000, 2000, 4000, 8000, 15_000, 15_000]],
    [1, [1000, 2000, 4000, 8000, 16_000, 30_000, 30_000]],
  ] as const) {
    it(`doubles the wait between retries, with a jitter of ${random}`, async () => {
      spyOn(Math, 'random').and.returnValue(random);
      const times: number[] = [];
      await browser.signedIn();
      browser.network.onRequest = (exchange) => (times.push(Date.now()), exchange.reply(503));
      await browser.clock.advance(200_000);
      expect(times.slice(1, 8).map((time, index) => time - times[index])).toEqual([...gaps]);
    });
  }

  it('holds a request for a retry that is near', async () => {
    const { tab } = await waiting();
    await refresh().reply(503);
    tab.get();
    await browser.clock.advance(1000);
    await refresh().reply(200, grant(2));
    expect(data().token).toBe('a2');
  });

  for (const headers of [
    { 'Retry-After': '120' },
    { 'Retry-After': 'Mon, 01 Jan 2001 00:02:00 GMT', Date: 'Mon, 01 Jan 2001 00:00:00 GMT' },
  ]) {
    it(`honours Retry-After: ${headers['Retry-After']}, whoever asks`, async () => {
      const { tab } = await waiting();
      await refresh().reply(429, null, headers as any);
      const [result, forced] = [tab.get(), track(tab.auth.refresh())];
      await browser.dispatch('online');
      await browser.clock.advance(119_999);
      expect([result.error.status, forced.error.code, refreshes()]).toEqual([
        429,
        'unavailable',
        1,
      ]);
      await browser.clock.advance(1);
      expect(refreshes()).toBe(2);
    });
  }

  it('is not kept waiting by a clock that is set back during an outage', async () => {
    const tab = await browser.signedIn();
    tab.get();
    await data().reply(401);
    await refresh().reply(503);
    browser.clock.jump(-3_600_000);
    await browser.clock.advance(1000);
    expect(refreshes()).toBe(2);
  });

  it('tries again at once on coming back online', async () => {
    await waiting();
    await refresh().reply(0);
    await browser.dispatch('online');
    await browser.clock.advance(0);
    expect(refreshes()).toBe(2);
  });

  for (const status of [400, 401, 403]) {
    it(`signs out once when a refresh gets ${status}, and later requests go bare`, async () => {
      const { tab, result } = await waiting();
      const [token, forced] = [track(tab.auth.getAccessToken()), track(tab.auth.refresh())];
      await refresh().reply(status);
      expect([result.error.status, token.value, forced.error.code]).toEqual([
        401,
        null,
        'rejected',
      ]);
      expect([tab.events, browser.stored]).toEqual([['signed-out:rejected'], null]);
      tab.get();
      expect(data().token).toBeNull();
    });
  }

  it("gives a refused caller the server's own 401 when the refresh is refused too", async () => {
    const tab = await browser.signedIn();
    const result = tab.get();
    await data().reply(401, { message: 'Revoked' });
    await refresh().reply(401);
    expect(result.error.error).toEqual({ message: 'Revoked' });
  });

  it('keeps the session of a refused caller during an outage', async () => {
    const tab = await browser.signedIn(plainGrant(1));
    const result = tab.get();
    await data().reply(401);
    await refresh().reply(502);
    expect([result.error.status, tab.auth.status()]).toEqual([502, 'signed-in']);
  });

  for (const status of [404, 405]) {
    it(`lets the session run to its end when the refresh route gives ${status}`, async () => {
      const tab = await browser.signedIn();
      await browser.clock.advance(75_000);
      browser.network.onRequest = (exchange) => exchange.reply(status);
      await refresh().reply(status);
      await browser.clock.advance(24_999);
      expect(warnings()).toContain('refresh: null');
      expect(tab.auth.status()).toBe('signed-in');
      await browser.clock.advance(1);
      expect([tab.events, refreshes()]).toEqual([['signed-out:expired'], 3]);
    });
  }

  it('ends a session without refresh when its token is refused', async () => {
    const tab = await browser.signedIn(grant(1), { contract: { refresh: null } });
    await expectAsync(tab.auth.refresh()).toBeRejectedWith(
      jasmine.objectContaining({ code: 'unavailable' }),
    );
    const result = tab.get();
    await data().reply(401);
    expect([result.error.status, tab.events]).toEqual([401, ['signed-out:rejected']]);
  });

  it('finishes a refresh whose caller has left, and keeps the refresh token and extras that it lacks', async () => {
    const tab = await browser.open();
    await tab.auth.setSession({
      accessToken: 'a1',
      refreshToken: 'r1',
      extra: { tenant: 'north' },
    });
    const subscription = tab.http.get('/api/data').subscribe();
    await data().reply(401);
    subscription.unsubscribe();
    await refresh().reply(200, plainGrant(2));
    expect(JSON.parse(browser.stored!).session.tokens).toEqual({
      accessToken: 'a2',
      refreshToken: 'r1',
      extra: { tenant: 'north' },
    });
    expect(browser.network.open()).toEqual([]);
  });

  it('keeps the user and status still, while roles follow the new token', async () => {
    const tab = await browser.signedIn(grant(1, { access_token: jwt({ roles: ['editor'] }) }));
    let runs = 0;
    const view = computed(() => [runs++, tab.auth.user(), tab.auth.status()]);
    view();
    await browser.clock.advance(75_000);
    view();
    await refresh().reply(200, grant(2, { access_token: jwt({ roles: ['admin'] }) }));
    view();
    expect([runs, tab.auth.roles()]).toEqual([1, ['admin']]);
  });

  it('drops the reply to a refresh of an earlier sign-in, and replays nothing as the new user', async () => {
    const tab = await browser.signedIn();
    const results = [tab.get('/api/first'), tab.get('/api/second'), tab.get('/api/third')];
    await browser.network.one('/first').reply(401);
    const old = refresh();
    tab.auth.logout();
    await tab.login(grant(7, { user: { name: 'admin' } }));
    await old.reply(200, grant(2));
    await browser.network.one('/second').reply(401);
    await browser.network.one('/third').reply(403);
    expect([tab.auth.user().name, await tab.auth.getAccessToken(), tab.events]).toEqual([
      'admin',
      'a7',
      [],
    ]);
    expect(results.map(({ error }) => error.status)).toEqual([401, 401, 401]);
    expect(browser.network.open().map(({ request, token }) => [request.url, token])).toEqual([
      [`/api${LOGOUT}`, 'a1'],
      [`/api${LOGOUT}`, 'a2'],
    ]);
  });

  it('answers a held request and a refresh at once when the user signs out', async () => {
    const { tab, result } = await waiting();
    const forced = track(tab.auth.refresh());
    tab.auth.logout();
    await settle();
    expect([result.error.status, forced.error.code, browser.network.sent('/data')]).toEqual([
      401,
      'no-session',
      [],
    ]);
  });

  describe('in a response header', () => {
    const contract = {
      refresh: null,
      readRenewal: ({ headers }) =>
        headers.has('x-token') ? { accessToken: headers.get('x-token') } : null,
    };

    it('is adopted, and a slow reply with an older one changes nothing', async () => {
      const tab = await browser.signedIn(grant(1), { contract });
      tab.get('/api/slow');
      for (const token of ['a3', 'a3', 'a4']) {
        tab.get();
        await data().reply(200, {}, { 'x-token': token });
      }
      await browser.network.one('/slow').reply(200, {}, { 'x-token': 'a2' });
      expect([await tab.auth.getAccessToken(), tab.events]).toEqual([
        'a4',
        ['refreshed', 'refreshed'],
      ]);
    });

    it('is dropped if it is unusable, and the caller still gets the data', async () => {
      const tab = await browser.signedIn(grant(1), { contract });
      const result = tab.get();
      await data().reply(200, 'data', { 'x-token': '令牌' });
      expect([result.value, await tab.auth.getAccessToken()]).toEqual(['data', 'a1']);
      expect(warnings()).toContain('not adopted');
    });
  });
});
