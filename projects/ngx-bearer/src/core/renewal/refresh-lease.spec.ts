import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

// The protocol, step by step under a fake clock. Real tabs prove it in e2e/tabs.
describe('clients that share a store', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const refreshes = () =>
    browser.network.sent(REFRESH).map(({ request }) => request.body?.refresh_token);

  it('renew once a round', async () => {
    const tabs = [await browser.signedIn(), await browser.open(), await browser.open()];
    for (const n of [2, 3]) {
      await browser.clock.advance(75_000);
      await browser.network.one(REFRESH).reply(200, grant(n));
    }
    expect(refreshes()).toEqual(['r1', 'r2']);
    expect(tabs.map(({ events }) => events)).toEqual(Array(3).fill(['refreshed', 'refreshed']));
  });

  it('follow a login, a change of user and a sign-out with its reason', async () => {
    const [one, other] = [await browser.open(), await browser.open()];
    await one.login();
    await one.login(grant(2, { user: { name: 'admin' } }));
    await settle();
    expect(other.auth.user().name).toBe('admin');
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(401);
    expect(other.events).toEqual(['signed-in', 'signed-in', 'signed-out:rejected']);
  });

  it('let a logout beat a refresh, without waiting for the lock', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    track(one.auth.refresh());
    await settle();
    browser.messagesArrive = false;
    other.auth.logout();
    await settle();
    expect(browser.network.open(LOGOUT).length).toBe(1);
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect([browser.stored, one.auth.status()]).toEqual([null, 'signed-out']);
  });

  it('take over from one that closed while it held the lock', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    track(one.auth.refresh());
    await settle();
    browser.messagesArrive = false;
    one.close();
    const outcome = track(other.auth.refresh());
    await browser.clock.advance(9_999);
    expect(refreshes()).toEqual(['r1']);
    await browser.clock.advance(1);
    await browser.network.open(REFRESH).at(-1)!.reply(200, grant(2));
    expect(outcome).toEqual({ settled: true, value: undefined });
  });

  it('stop waiting when the others keep the lock among them', async () => {
    const tabs = [await browser.signedIn(), await browser.open(), await browser.open()];
    const outcomes = tabs.map(({ auth }) => track(auth.refresh()));
    await browser.clock.advance(10_000);
    expect(outcomes.filter(({ error }) => error?.code === 'unavailable').length).toBe(2);
  });

  it('never spend a used token after missing messages', async () => {
    const [one, sleeper] = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    one.close();
    browser.clock.jump(500_000);
    sleeper.get();
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(3));
    expect([refreshes(), browser.network.one('/data').token]).toEqual([['r1', 'r2'], 'a3']);
  });

  it('read the record again after sleeping between the lock and the call', async () => {
    const tab = await browser.signedIn();
    browser.storeFault = (change) => {
      if (!change(browser.stored)!.includes('leasedAt')) return;
      browser.storeFault = undefined;
      queueMicrotask(() =>
        queueMicrotask(() => {
          browser.clock.jump(60_000);
          browser.stored = browser
            .stored!.replace(/"revision":"/, '$&newer')
            .replaceAll('"a1"', '"a2"');
        }),
      );
    };
    await tab.auth.refresh();
    expect([refreshes(), await tab.auth.getAccessToken()]).toEqual([[], 'a2']);
  });

  it('really refresh when asked to, although another did so unheard', async () => {
    const tabs = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    for (const [index, { auth }] of tabs.entries()) {
      track(auth.refresh());
      await settle();
      await browser.network.one(REFRESH).reply(200, grant(index + 2));
    }
    expect(refreshes()).toEqual(['r1', 'r2']);
  });

  it('do not take a freeze for a broken store, and go it alone with a used token', async () => {
    const tab = await browser.signedIn();
    let thaw!: () => void;
    browser.storeFault = () => new Promise<void>((resolve) => (thaw = resolve));
    tab.get();
    await browser.network.one('/data').reply(401);
    browser.stored = browser.stored!.replace(/"revision":"/, '$&newer').replaceAll('"a1"', '"a2"');
    await browser.clock.freeze(60_000);
    browser.storeFault = undefined;
    thaw();
    await settle();
    expect([refreshes(), browser.network.one('/data').token]).toEqual([[], 'a2']);
  });

  it('know why a session ended, although they read the record before the news of the write', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    Object.defineProperty(browser, 'messagesArrive', { get: () => browser.stored !== null });
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(401);
    await browser.dispatch('pageshow');
    expect(other.events).toEqual(['signed-out:rejected']);
  });

  it('do not give a later sign-out the reason of an earlier one', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(401);
    await one.login(grant(2));
    browser.stored = null;
    await browser.dispatch('pageshow');
    expect(other.events).toEqual(['signed-out:rejected', 'signed-in', 'signed-out:logout']);
  });

  it('replay a request that two renewals overtake', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    const result = one.get();
    for (const n of [2, 3]) {
      track(other.auth.refresh());
      await settle();
      await browser.network.one('/data').reply(401);
      await browser.network.one(REFRESH).reply(200, grant(n));
    }
    await browser.network.one('/data').reply(200, browser.network.one('/data').token);
    expect([result.value, refreshes()]).toEqual(['a3', ['r1', 'r2']]);
  });

  it('refresh for a request whose replay had a token from before it', async () => {
    const [one, sleeper] = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    track(one.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.clock.advance(1);
    sleeper.get();
    await browser.network.one('/data').reply(401);
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(200, grant(3));
    expect(browser.network.one('/data').token).toBe('a3');
  });

  for (const whose of ['its own', 'another']) {
    it(`refresh for a request whose replay had a token that ${whose} tab asked for before it`, async () => {
      const [one, other] = [await browser.signedIn(), await browser.open()];
      track((whose === 'its own' ? one : other).auth.refresh());
      await browser.clock.advance(1);
      const result = one.get();
      await browser.network.one('/data').reply(401);
      await browser.network.one(REFRESH).reply(200, grant(2));
      await browser.network.one('/data').reply(401);
      await browser.network.one(REFRESH).reply(200, grant(3));
      expect(browser.network.one('/data').token).toBe('a3');

      // This token was got for it, so a third refresh would not help.
      await browser.network.one('/data').reply(401);
      expect([result.error.status, refreshes()]).toEqual([401, ['r1', 'r2']]);
    });
  }

  it('follow a logout that finds the record gone, as after site data is cleared', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    browser.stored = null;
    one.auth.logout();
    await settle();
    expect(other.events).toEqual(['signed-out:logout']);
  });

  it('follow a logout in an app that is destroyed right after it', async () => {
    const [one, other] = [await browser.signedIn(), await browser.open()];
    one.auth.logout();
    one.close();
    await settle();
    expect(other.events).toEqual(['signed-out:logout']);
  });

  for (const [status, event] of [
    [200, 'refreshed'],
    [401, 'signed-out:rejected'],
  ] as const) {
    it(`hear of a refresh that ends in ${status} after its app was destroyed`, async () => {
      const [one, other] = [await browser.signedIn(), await browser.open()];
      track(one.auth.refresh());
      await settle();
      one.close();
      await browser.network.one(REFRESH).reply(status, grant(2));
      expect(other.events).toEqual([event]);
    });
  }

  it('catch up on return from the back/forward cache', async () => {
    const [one, cached] = [await browser.signedIn(), await browser.open()];
    browser.messagesArrive = false;
    one.auth.logout();
    await browser.dispatch('pageshow');
    expect(cached.events).toEqual(['signed-out:logout']);
  });

  it('change nothing when hidden and shown', async () => {
    const tab = await browser.signedIn();
    const user = tab.auth.user();
    const hidden = spyOnProperty(document, 'hidden').and.returnValue(true);
    browser.storeFault = jasmine.createSpy();
    await browser.dispatch('visibilitychange');
    expect(browser.storeFault).not.toHaveBeenCalled();
    hidden.and.returnValue(false);
    await browser.dispatch('visibilitychange');
    await browser.clock.advance(1000);
    expect(tab.auth.user()).toBe(user);
    expect([tab.events, browser.network.all.length]).toEqual([[], 1]);
  });

  describe('in cookie mode', () => {
    const config = { storage: 'memory', contract: { withCredentials: true } } as const;
    const cookieGrant = (n) => grant(n, { access_token: `secret${n}`, refresh_token: undefined });

    it('store no token and no user, and restore through the cookie', async () => {
      (await browser.signedIn(cookieGrant(1), config)).close();
      expect(browser.stored).not.toMatch(/secret|editor/);
      const { auth } = await browser.open(config);
      const { token, request } = browser.network.one(REFRESH);
      expect([auth.status(), token, request.withCredentials]).toEqual(['restoring', null, true]);
      await browser.network.one(REFRESH).reply(200, cookieGrant(2));
      expect([auth.user().name, await auth.getAccessToken()]).toEqual(['editor', 'secret2']);
      expect(browser.stored).not.toMatch(/secret|editor/);
    });

    it('share a login and each refresh', async () => {
      const other = await browser.open(config);
      await browser.signedIn(cookieGrant(1), config);
      await browser.clock.advance(75_000);
      expect(browser.network.one(REFRESH).token).toBeNull();
      await browser.network.one(REFRESH).reply(200, cookieGrant(2));
      expect([await other.auth.getAccessToken(), other.events, refreshes().length]).toEqual([
        'secret2',
        ['signed-in', 'refreshed'],
        1,
      ]);
    });

    it("keep the login's user when a new tab's refresh has only a token", async () => {
      const first = await browser.signedIn(cookieGrant(1), config);
      await browser.open(config);
      await browser.network.one(REFRESH).reply(200, { access_token: 'secret2' });
      expect([await first.auth.getAccessToken(), first.auth.roles()]).toEqual([
        'secret2',
        ['editor'],
      ]);
    });

    it('share what updateWith says without a token', async () => {
      const other = await browser.open(config);
      track((await browser.signedIn(cookieGrant(1), config)).auth.updateWith({ url: '/user' }));
      await settle();
      await browser.network.one('/user').reply(200, { user: { roles: ['viewer'] } });
      expect([other.auth.roles(), other.events]).toEqual([['viewer'], ['signed-in']]);
    });

    it('stay signed out after an offline logout', async () => {
      const tab = await browser.signedIn(cookieGrant(1), config);
      tab.auth.logout();
      await settle();
      await browser.network.one(LOGOUT).reply(0);
      expect([(await browser.open(config)).auth.status(), refreshes()]).toEqual(['signed-out', []]);
    });

    it('come back by themselves after an outage at start-up', async () => {
      (await browser.signedIn(cookieGrant(1), config)).close();
      const tab = await browser.open(config);
      await browser.network.one(REFRESH).reply(503);
      tab.get();
      expect([tab.auth.status(), browser.network.one('/data').token]).toEqual(['signed-out', null]);
      await browser.clock.advance(1000);
      await browser.network.one(REFRESH).reply(200, cookieGrant(2));
      expect(tab.events).toEqual(['refresh-failed', 'signed-in']);
    });
  });
});
