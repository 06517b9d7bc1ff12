import {
  AuthTrace,
  TraceEntry,
  authGuard,
  permissionGuard,
  roleGuard,
  withIdleTimeout,
  withReauthentication,
  withTracing,
} from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant, jwt, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { RoutedTab, grantFor } from '../../../spec/routed-tab';

function listener() {
  const entries = new Map<string, TraceEntry>();
  const heard = {
    trace: undefined as unknown as AuthTrace,
    all: [] as TraceEntry[],
    feature: withTracing((trace) => {
      heard.trace = trace;
      trace.entries$.subscribe((entry) => heard.all.push(entry) && entries.set(entry.id, entry));
    }),
    of: (kind: TraceEntry['kind']) => [...entries.values()].filter((entry) => entry.kind === kind),
    requests: () =>
      heard
        .of('request')
        .map(({ title, steps, status }) => `${title}: ${steps!.join(' ')} ${status}`),
    whyOut: () => heard.of('signed-out').map(({ why }) => why),
  };
  return heard;
}

describe('withTracing', () => {
  let browser: FakeBrowser;
  let heard: ReturnType<typeof listener>;
  useFakeBrowser((made) => ([browser, heard] = [made, listener()]));
  const signedIn = (body: object = grant(1), config = {}) =>
    browser.signedIn(body, config, [heard.feature]);

  for (const [status, why] of [
    [403, /web page.*third time/],
    [404, /deployment.*tried again/],
  ] as const) {
    it(`says why a refresh's ${status} is doubted`, async () => {
      track((await signedIn()).auth.refresh());
      await settle();
      await browser.network.one(REFRESH).reply(status, '<html>');
      expect([heard.requests().at(-1), heard.all.at(-1)!.why]).toEqual([
        `POST /api${REFRESH}: sent failed ${status}`,
        jasmine.stringMatching(why),
      ]);
    });
  }

  it('shows a request that a lock holds as held, and then as replayed', async () => {
    const features = [heard.feature, withReauthentication({ when: () => true })];
    const tab = RoutedTab.boot(browser, [], {}, features);
    await tab.login(grantFor('editor', 1));
    tab.get('/api/data');
    await settle();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(401);
    const steps = () => heard.of('request').find(({ title }) => title === 'GET /api/data')!.steps;
    expect(steps()).toEqual(['sent', 'refused', 'held']);
    expect(heard.trace.canRenew()).toBe(false);
    await tab.login(grantFor('editor', 2));
    await browser.network.one('/data').reply(200);
    expect(steps()).toEqual(['sent', 'refused', 'held', 'replayed', 'done']);
    expect(heard.trace.canRenew()).toBe(true);
  });

  it('says once that the store is down, and when it is back', async () => {
    await signedIn();
    browser.storeFault = () => Promise.reject(new Error());
    await browser.dispatch('pageshow');
    await browser.clock.advance(1000);
    browser.storeFault = undefined;
    await browser.clock.advance(1000);
    expect(
      heard
        .of('request')
        .slice(1)
        .map(({ title }) => title),
    ).toEqual(['The store is down', 'The store is back']);
  });

  it('follows a request through a refusal, a refresh and a replay', async () => {
    const tab = await signedIn();
    tab.get('/api/data?key=1');
    tab.get('https://elsewhere.test/');
    await browser.network.one('/api/data?key=1').reply(401);
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/api/data?key=1').reply(200);
    expect(heard.requests()).toEqual([
      'POST /api/auth/login: sent done 200',
      'GET /api/data: sent refused replayed done 200',
      'POST /api/auth/refresh_token: sent refreshed 200',
    ]);
  });

  it('treats the token as expired, and shows a request held and one cancelled', async () => {
    const tab = await signedIn(grant(1), { renewal: 'on-demand' });
    await heard.trace.expireToken();
    tab.get();
    tab.http.get('/api/other').subscribe().unsubscribe();
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/api/data').reply(500);
    expect(heard.requests()).toContain('GET /api/data: held sent failed 500');
    expect(heard.requests()).toContain('GET /api/other: held cancelled undefined');
    expect(tab.auth.expiresAt()! - Date.now()).toBe(100_000);
  });

  describe('explains a sign-out', () => {
    it('by a refused refresh', async () => {
      (await signedIn()).get();
      await browser.network.one('/api/data').reply(401, { message: 'Too old' });
      await browser.network.one(REFRESH).reply(400, { message: 'Revoked' });
      expect(heard.whyOut()).toEqual([
        'The server refused the token at /api/data (HTTP 401, “Too old”). The refresh was refused (HTTP 400, “Revoked”).',
      ]);
    });

    it('with nothing about tokens that were replaced', async () => {
      const tab = await signedIn();
      tab.get();
      await browser.network.one('/api/data').reply(401);
      await browser.network.one(REFRESH).reply(200, grant(2));
      await browser.clock.advance(75_000);
      await browser.network.one(REFRESH).reply(401);
      expect(heard.whyOut()).toEqual(['The refresh was refused (HTTP 401).']);
    });

    for (const [body, config, why] of [
      [grant(1), { contract: { refresh: null } }, 'The contract has no refresh for it.'],
      [
        plainGrant(1),
        { renewal: 'on-demand' },
        'This backend renews only a token that is still valid.',
      ],
      [
        grant(1, { refresh_expires_in: 100 }),
        { renewal: 'on-demand' },
        'The refresh token had run out.',
      ],
    ] as const) {
      it(`at expiry: ${why}`, async () => {
        await signedIn(body, config);
        await browser.clock.advance(100_000);
        expect(heard.whyOut()).toEqual([`The token expired. ${why}`]);
      });
    }

    it('by the idle time-out', async () => {
      await browser.signedIn(grant(1), {}, [heard.feature, withIdleTimeout({ afterMs: 5000 })]);
      await browser.clock.advance(5000);
      expect(heard.of('signed-out')).toEqual([jasmine.objectContaining({ reason: 'idle' })]);
    });

    it('by a logout, under one id in both tabs', async () => {
      const other = listener();
      await browser.open({}, [other.feature]);
      track((await signedIn()).auth.logout());
      await settle();
      const [[own], [theirs]] = [heard.of('signed-out'), other.of('signed-out')];
      expect([own.why, own.isSecondHand]).toEqual(['The app called logout().', false]);
      expect(theirs).toEqual({ ...own, why: 'Another tab called logout().', isSecondHand: true });
    });

    it('by cleared storage', async () => {
      await signedIn();
      browser.stored = null;
      await browser.dispatch('pageshow');
      expect(heard.whyOut()).toEqual([jasmine.stringContaining('no tab said why')]);
    });

    it('behind a locked page', async () => {
      const features = [heard.feature, withReauthentication({ when: () => true })];
      const tab = await browser.signedIn(grant(1), { contract: { refresh: null } }, features);
      await browser.clock.advance(100_000);
      expect([tab.auth.isLocked(), heard.whyOut().length]).toEqual([true, 1]);
    });
  });

  it("explains each guard's refusal", async () => {
    const routes = [
      { path: 'own', canActivate: [authGuard], children: [] },
      { path: 'admin', canMatch: [roleGuard({ anyOf: ['admin'] })], children: [] },
      {
        path: 'write',
        canActivate: [permissionGuard('write', { redirectTo: '/write' })],
        children: [],
      },
      { path: 'drafts', canActivate: [roleGuard('editor')], children: [] },
    ];
    const app = RoutedTab.boot(browser, routes, {}, [heard.feature]);
    await app.go('/own?code=7');
    await app.go('/');
    await app.login();
    for (const url of ['/admin', '/write', '/login', '/drafts']) await app.go(url);
    track(app.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2, { user: { roles: ['viewer'] } }));
    await app.url();
    expect(heard.of('guard').map(({ title, why }) => `${title}: ${why}`)).toEqual([
      'Guard refused /own: Nobody is signed in. Sent to /login.',
      'Guard refused /admin: It wants the role {"anyOf":["admin"]}, and the user has: editor. Sent to /.',
      'Guard refused /write: It wants the permission "write", and the user has: none. Not redirected, since that would be a loop.',
      'Guard refused /login: The page is for guests, and somebody is signed in. Sent to /.',
      'Guard refused /drafts: It wants the role "editor", and the user has: viewer. Sent to /.',
    ]);
  });

  it('gives away no token or password, wherever the server repeats one', async () => {
    const [access, refresh, password] = ['ACCESS+/=', 'REFRESH"1', 'PASS word'];
    const foreign = jwt({ sub: 'FOREIGN' }).replace('e30', 'eyJhbGciOiJIUzI1NiJ9');
    const tab = await browser.open({}, [heard.feature]);
    track(tab.auth.login({ user: { email: 'a@b.test', pin: password } }));
    await browser.network.one(LOGIN).reply(401, { message: `${password} is wrong for a@b.test` });
    const user = { id: 1, authToken: 'OLD', copy: refresh, link: foreign };
    await tab.login({ access_token: access, refresh_token: refresh, user });
    const path = `/api/files/${encodeURIComponent(access)}`;
    tab.get(`/api/verify/${'LINK'.repeat(8)}`);
    tab.get(path);
    await browser.network.one(path).reply(401, { message: `Bad ${access}` });
    await browser.network.one(REFRESH).reply(401, `${refresh} is spent`);

    const said = JSON.stringify(heard.all) + heard.trace.toMaskedJson(user);
    expect(said).not.toMatch(/ACCESS|REFRESH|PASS|LINK|OLD|eyJ/);
    expect(said).toMatch(/••• is wrong for a@b.test[^]*files\/•••[^]*••• is spent[^]*"id": 1/);
  });
});
