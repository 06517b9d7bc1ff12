import { Injectable } from '@angular/core';
import fc from 'fast-check';
import { withCookieSession, withSessionStore } from 'ngx-bearer';
import {
  FakeBrowser,
  clearMarks,
  marksInLocalStorage,
  useFakeBrowser,
  warnings,
} from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { runs } from '../../../spec/property-runs';
import { STORED_BY_0_2, STORED_BY_0_2_COOKIE_MODE } from '../../../spec/stored-by-0.2';
import {
  STORED_BY_0_3,
  STORED_BY_0_3_COOKIE_MODE,
  STORED_BY_0_3_COOKIE_SESSION,
} from '../../../spec/stored-by-0.3';
import {
  LOGOUT_LEFT_BY_0_4,
  STORED_BY_0_4,
  STORED_BY_0_4_COOKIE_MODE,
  STORED_BY_0_4_COOKIE_SESSION,
} from '../../../spec/stored-by-0.4';
import { STORED_V1, STORED_V1_COOKIE_MODE } from '../../../spec/stored-v1';

describe('the stored record', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const fail = () => Promise.reject(new Error('blocked'));

  it('opens whole in format version 1', async () => {
    browser.stored = STORED_V1;
    const refresh = (tokens) => ({ url: REFRESH, body: [tokens.refreshToken, tokens.extra] });
    const { auth } = await browser.open({ contract: { refresh } });
    expect([auth.user(), auth.roles(), auth.permissions(), auth.expiresAt()]).toEqual([
      { name: 'editor' },
      ['editor'],
      ['posts.write'],
      1893456100000,
    ]);
    expect(browser.stored).toBe(STORED_V1);
    track(auth.refresh());
    await settle();
    expect(browser.network.one(REFRESH).request.body).toEqual(['r1', { tenant: 'north' }]);
  });

  it('opens in format version 1 of cookie mode', async () => {
    browser.stored = STORED_V1_COOKIE_MODE;
    const { auth } = await browser.open({ storage: 'memory', contract: { withCredentials: true } });
    await browser.network.one(REFRESH).reply(200, grant(1));
    expect(auth.status()).toBe('signed-in');
  });

  it('opens whole as release 0.2 wrote it, and its lock lapses', async () => {
    browser.stored = STORED_BY_0_2;
    browser.clock.jump(10_000);
    const { auth } = await browser.open({ contract: { profile: () => ({ url: '/me' }) } });
    expect([auth.user().name, auth.userId(), auth.roles(), auth.permissions()]).toEqual([
      'editor',
      '7',
      ['viewer'],
      ['posts.write'],
    ]);
    expect([auth.expiresAt(), browser.stored]).toEqual([1893456100000, STORED_BY_0_2]);
    track(auth.refresh());
    await settle();
    expect(browser.network.one(REFRESH).request.body).toEqual({ refresh_token: 'r2' });
  });

  it('opens as release 0.2 wrote it in cookie mode', async () => {
    browser.stored = STORED_BY_0_2_COOKIE_MODE;
    const { auth } = await browser.open({ storage: 'memory', contract: { withCredentials: true } });
    await browser.clock.advance(10_000);
    await browser.network.one(REFRESH).reply(200, grant(1));
    expect(auth.status()).toBe('signed-in');
  });

  it('opens whole as release 0.3 wrote it, with its newer rights and its pause', async () => {
    browser.stored = STORED_BY_0_3;
    const { auth } = await browser.open({ contract: { profile: () => ({ url: '/me' }) } });
    expect([auth.userId(), auth.roles(), auth.permissions(), auth.expiresAt()]).toEqual([
      '7',
      ['viewer'],
      ['posts.write'],
      1893456100000,
    ]);
    const outcome = track(auth.refresh());
    await browser.clock.advance(59_000);
    expect([outcome.error.code, browser.network.sent(REFRESH), browser.stored]).toEqual([
      'unavailable',
      [],
      STORED_BY_0_3,
    ]);
    await browser.clock.advance(1000);
    expect(browser.network.one(REFRESH).request.body).toEqual({ refresh_token: 'r2' });
  });

  it('opens as release 0.3 wrote it in cookie mode, once its pause is over', async () => {
    browser.stored = STORED_BY_0_3_COOKIE_MODE;
    const { auth } = await browser.open({ storage: 'memory', contract: { withCredentials: true } });
    await browser.clock.advance(59_000);
    expect(browser.network.all).toEqual([]);
    await browser.clock.advance(1000);
    await browser.network.one(REFRESH).reply(200, grant(1));
    expect(auth.status()).toBe('signed-in');
  });

  it('opens as release 0.3 wrote it for a cookie session, as the same sign-in', async () => {
    browser.standsInForIndexedDb = true;
    browser.stored = STORED_BY_0_3_COOKIE_SESSION;
    browser.clock.jump(10_000);
    const { auth } = await browser.open({}, [withCookieSession()]);
    await browser.network.one('/auth/me').reply(200, { id: 7 });
    expect([auth.userId(), JSON.parse(browser.stored).session.id]).toEqual([
      '7',
      JSON.parse(STORED_BY_0_3_COOKIE_SESSION).session.id,
    ]);
  });

  it('opens whole as release 0.4 wrote it', async () => {
    browser.stored = STORED_BY_0_4;
    const { auth } = await browser.open();
    expect({ id: auth.userId(), roles: auth.roles(), expiresAt: auth.expiresAt() }).toEqual({
      id: '7',
      roles: ['viewer'],
      expiresAt: 1893456100000,
    });
    await browser.clock.advance(75_000);
    expect(browser.network.one(REFRESH).request.body).toEqual({ refresh_token: 'r2' });
  });

  for (const [kind, stored, config, features] of [
    [
      'cookie mode',
      STORED_BY_0_4_COOKIE_MODE,
      { storage: 'memory', contract: { withCredentials: true } },
      [],
    ],
    ['a cookie session', STORED_BY_0_4_COOKIE_SESSION, {}, [withCookieSession()]],
  ] as const) {
    it(`opens as release 0.4 wrote it for ${kind}, as the same sign-in`, async () => {
      browser.standsInForIndexedDb = true;
      browser.stored = stored;
      const { auth } = await browser.open(config, [...features]);
      await browser.network.one('').reply(200, grant(1, { user: { id: 7 } }));
      expect(auth.userId()).toBe('7');
      expect(JSON.parse(browser.stored).session.id).toBe(JSON.parse(stored).session.id);
    });
  }

  it('gets the logout sent that release 0.4 could not send', async () => {
    browser.standsInForIndexedDb = true;
    Object.assign(localStorage, LOGOUT_LEFT_BY_0_4.localStorage);
    document.cookie = `${LOGOUT_LEFT_BY_0_4.cookie};path=/`;
    const { auth } = await browser.open({}, [withCookieSession()]);
    await browser.network.one('/auth/logout').reply(204);
    expect(auth.status()).toBe('signed-out');
    expect(document.cookie).not.toContain(LOGOUT_LEFT_BY_0_4.cookie);
  });

  for (const corrupt of [
    '{',
    'null',
    '{"version":1}',
    STORED_V1.replace('"accessToken"', '"x"'),
    STORED_V1.replace('1893456100000', '"soon"'),
    STORED_V1.replace(':1,', ':0,'),
  ]) {
    it(`starts signed out on a corrupt record of ${corrupt.length} characters`, async () => {
      browser.stored = corrupt;
      const tab = await browser.open();
      expect(tab.auth.status()).toBe('signed-out');
      await tab.login();
      expect(browser.stored).toContain('"a1"');
    });
  }

  it('never throws or hangs on a generated record', async () => {
    const { session } = JSON.parse(STORED_V1);
    const field = fc.constantFrom(...Object.keys(session), 'profile', 'leasedAt', 'final');
    const damaged = fc
      .tuple(field, fc.jsonValue())
      .map(([key, value]) => JSON.stringify({ version: 1, session: { ...session, [key]: value } }));
    browser.network.onRequest = (exchange) => exchange.reply(401);
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.string(), fc.json(), damaged, damaged), async (text) => {
        browser.stored = text;
        const tab = await browser.open();
        const result = tab.get();
        await browser.clock.advance(10_000);
        tab.auth.user();
        tab.close();
        return tab.auth.status() !== 'restoring' && result.settled;
      }),
      { ...runs, numRuns: Math.min(runs.numRuns, 5000) },
    );
    expect(warnings()).not.toContain('storage failed');
  }, 600_000);

  it("leaves a newer version's record untouched, and works in memory", async () => {
    const newer = (browser.stored = '{"version":2,"whatever":true}');
    const tab = await browser.signedIn();
    expect(await tab.auth.getAccessToken()).toBe('a1');
    tab.auth.logout();
    await settle();
    expect(browser.stored).toBe(newer);
  });

  it("is not used with storage: 'memory'", async () => {
    const other = await browser.open({ storage: 'memory' });
    await browser.signedIn(grant(1), { storage: 'memory' });
    expect([browser.stored, other.auth.status()]).toEqual([null, 'signed-out']);
  });

  for (const [name, fault] of [
    ['blocked', fail],
    ['full', (change) => (change(browser.stored) === browser.stored ? undefined : fail())],
  ] as const) {
    it(`carries on in memory while the store is ${name}, and saves once it works`, async () => {
      browser.storeFault = fault;
      const tab = await browser.signedIn();
      await browser.clock.advance(75_000);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect([await tab.auth.getAccessToken(), browser.stored]).toEqual(['a2', null]);
      expect(warnings()).toContain('kept in memory');
      browser.storeFault = undefined;
      await browser.dispatch('visibilitychange');
      expect(browser.stored).toContain('"r2"');
    });
  }

  describe('in a store that hangs', () => {
    let release: () => void;
    async function stalled() {
      (await browser.signedIn()).close();
      browser.storeFault = () =>
        new Promise<void>(
          (resolve) => (release = () => ((browser.storeFault = undefined), resolve())),
        );
      const tab = await browser.open();
      expect(tab.auth.status()).toBe('restoring');
      await browser.clock.advance(10_000);
      expect(tab.auth.status()).toBe('signed-out');
      return tab;
    }

    it('is restored late', async () => {
      const { auth } = await stalled();
      release();
      await settle();
      expect(await auth.getAccessToken()).toBe('a1');
    });

    it('gives way to a login made meanwhile', async () => {
      const tab = await stalled();
      await tab.login(grant(7));
      release();
      await settle();
      expect([await tab.auth.getAccessToken(), browser.stored]).toEqual([
        'a7',
        jasmine.stringContaining('"r7"'),
      ]);
    });
  });

  it('stays signed out after a logout that never reached the store', async () => {
    const tab = await browser.signedIn();
    browser.storeFault = () => new Promise(() => undefined);
    tab.auth.logout();
    await settle();
    tab.close();
    browser.storeFault = undefined;
    expect([(await browser.open()).auth.status(), browser.stored]).toEqual(['signed-out', null]);
  });

  it('leaves no cookie behind when the store never worked, or two tabs log out together', async () => {
    browser.storeFault = fail;
    (await browser.signedIn()).auth.logout();
    await settle();
    browser.storeFault = undefined;
    const tabs = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    for (const { auth } of tabs) {
      auth.logout();
      await settle();
    }
    expect(document.cookie).not.toContain('ngx-bearer');
  });

  it('with remember: false, lasts as long as the browser', async () => {
    const tab = await browser.open();
    await tab.login(grant(1), { remember: false });
    expect(document.cookie).not.toMatch(/a1|r1/);
    expect((await browser.open()).auth.status()).toBe('signed-in');
    browser.tabs.forEach((each) => each.close());
    clearMarks();
    expect([(await browser.open()).auth.status(), browser.stored]).toEqual(['signed-out', null]);
  });

  describe('in a browser that denies', () => {
    const deny = () => {
      throw new DOMException('The operation is insecure.', 'SecurityError');
    };
    const denials = {
      channels: () => (window.BroadcastChannel = deny.bind(null) as any),
      cookies: () => {
        spyOnProperty(document, 'cookie', 'get').and.callFake(deny);
        spyOnProperty(document, 'cookie', 'set').and.callFake(deny);
      },
      'cookies in silence': () => spyOnProperty(document, 'cookie', 'set'),
    };
    afterEach(() => {
      delete (document as any).cookie;
    });

    for (const [name, denial] of Object.entries(denials)) {
      for (const remember of [true, false]) {
        it(`${name}, survives a reload with remember: ${remember}, and ends with a logout`, async () => {
          denial();
          // Angular reads the XSRF cookie for a call to the page's own origin.
          const config = { apiUrl: 'https://api.test' };
          const first = await browser.open(config);
          await first.login(grant(1), { remember });
          first.close();
          const { auth } = await browser.open(config);
          expect(await auth.getAccessToken()).toBe('a1');
          auth.logout();
          await settle();
          expect([browser.stored, sessionStorage.length, warnings()]).toEqual([null, 0, '']);
          expect(marksInLocalStorage()).toEqual([]);
        });
      }
    }
  });

  it('goes to a store with only read and write', async () => {
    const writes: (string | null)[] = [];
    @Injectable({ providedIn: 'root' })
    class Keychain {
      read = async () => writes.at(-1)!;
      write = async (value) => void writes.push(value);
    }
    await browser.signedIn(grant(1), {}, [withSessionStore(Keychain)]);
    const { auth } = await browser.open({}, [withSessionStore(Keychain)]);
    expect(await auth.getAccessToken()).toBe('a1');
    auth.logout();
    await settle();
    expect(writes).toEqual([jasmine.stringContaining('"a1"'), null]);
  });

  for (const [what, extra] of [
    ['encoded', { n: 1n }],
    ['told to other tabs', { read: () => 1 }],
  ] as any) {
    it(`goes on working after a session that can't be ${what}`, async () => {
      const tab = await browser.open({ storage: 'memory', contract: { withCredentials: true } });
      const other = await browser.open({ storageKey: 'other' });
      const failing = what === 'encoded' ? other : tab;
      const outcome = track(failing.auth.setSession({ accessToken: 'a0', extra }));
      await settle();
      expect([!!outcome.error, failing.auth.status(), warnings()]).toEqual([
        true,
        'signed-out',
        '',
      ]);
      await failing.login();
      track(failing.auth.logout());
      await settle();
      expect([failing.events, browser.stored]).toEqual([['signed-out:logout'], null]);
    });
  }
});
