import {
  HttpErrorResponse,
  HttpHeaderResponse,
  HttpHeaders,
  HttpResponse,
} from '@angular/common/http';
import {
  TraceEntry,
  withCookieSession,
  withReauthentication,
  withRefreshWorker,
  withTracing,
} from 'ngx-bearer';
import {
  aspNetIdentityCookie,
  djangoAllauth,
  laravelSanctum,
  simpleJwt,
  springSession,
} from 'ngx-bearer/contracts';
import { firstValueFrom } from 'rxjs';
import {
  FakeBrowser,
  marksInLocalStorage,
  useFakeBrowser,
  warnings,
} from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, LOGOUT } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { Tab } from '../../../spec/tab';

const ME = '/auth/me';
const EDITOR = { id: 2, username: 'editor', roles: ['editor'] };
const PAGE = { 'Content-Type': 'text/html' };

// Real servers and real cookies prove it in e2e/interop.
describe('withCookieSession', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));
  const setCookie = (value: string, name = 'XSRF-TOKEN') =>
    (document.cookie = `${name}=${value};path=/;max-age=${value ? 60 : 0}`);
  beforeEach(() => setCookie('x1'));
  afterEach(() => ['XSRF-TOKEN', 'csrftoken'].forEach((name) => setCookie('', name)));

  const one = (path: string) => browser.network.one(path);
  const count = (path: string) => browser.network.sent(path).length;
  const csrfOf = (path: string, header = 'X-XSRF-TOKEN') =>
    browser.network.sent(path).map(({ request }) => request.headers.get(header));
  const post = (tab: Tab, url = '/api/data') => track(firstValueFrom(tab.http.post(url, {})));
  const open = (contract = {}, config = {}, ...more) =>
    browser.open(config, [withCookieSession(contract), ...more]);

  async function openAs(status: number, body?: unknown, ...setUp: Parameters<typeof open>) {
    const tab = await open(...setUp);
    await browser.network.open().at(-1)!.reply(status, body);
    return tab;
  }
  const signedIn = (...setUp: Parameters<typeof open>) => openAs(200, EDITOR, ...setUp);

  /** As the browser shows a redirect to a page that it has followed. */
  function redirect(path: string, url: string, status = 200) {
    const headers = new HttpHeaders(PAGE);
    one(path).subscriber.error(new HttpErrorResponse({ status, url, headers, error: '<html>' }));
    return settle();
  }

  describe('at start-up', () => {
    it('finds the session by one call, holds requests for it, and stores nothing personal', async () => {
      const tab = await open();
      tab.get();
      expect([tab.auth.status(), browser.network.all.length]).toEqual(['restoring', 1]);
      await one(ME).reply(200, EDITOR);
      const { auth } = tab;
      expect([auth.user(), auth.roles(), tab.events, count(ME)]).toEqual([
        EDITOR,
        ['editor'],
        [],
        1,
      ]);
      expect([auth.accessToken(), auth.claims(), await auth.getAccessToken()]).toEqual([
        null,
        null,
        null,
      ]);
      expect([one('/data').request.withCredentials, one('/data').request.headers.keys()]).toEqual([
        true,
        [],
      ]);
      expect(browser.stored).not.toContain('editor');
    });

    for (const [status, body] of [
      [401, null],
      [403, { detail: 'No' }],
      [200, null],
      [200, { user: null }],
      [200, { authenticated: false }],
    ] as const) {
      it(`takes ${status} ${JSON.stringify(body)} for nobody`, async () => {
        const tab = await openAs(status, body);
        await browser.clock.advance(600_000);
        expect([tab.auth.status(), tab.events, count(ME)]).toEqual(['signed-out', [], 1]);
      });
    }

    it('takes a redirect to a page for nobody', async () => {
      (await signedIn()).close();
      const tab = await open();
      await redirect(ME, '/login');
      expect([tab.events, browser.stored]).toEqual([['signed-out:rejected'], null]);
    });

    for (const isKnown of [false, true]) {
      for (const status of [503, 404]) {
        it(`asks again after ${status}, with${isKnown ? '' : 'out'} a record`, async () => {
          if (isKnown) (await signedIn()).close();
          const tab = await openAs(status);
          expect(tab.auth.status()).toBe('signed-out');
          await browser.clock.advance(1000);
          await one(ME).reply(200, EDITOR);
          expect(tab.auth.status()).toBe('signed-in');
        });
      }
    }

    it('asks a bounded number of times in an outage, and again when back online', async () => {
      browser.network.onRequest = (exchange) => exchange.reply(0);
      await open();
      await browser.clock.advance(3_600_000);
      await browser.dispatch('online');
      expect(count(ME)).toBe(10);
    });
  });

  it('asks again when the tab is shown, and follows whatever has changed', async () => {
    const tab = await signedIn();
    for (const [status, body] of [
      [200, EDITOR],
      [200, { id: 3 }],
      [401, null],
      [200, EDITOR],
    ] as const) {
      await browser.dispatch('visibilitychange');
      await one(ME).reply(status, body);
    }
    expect(tab.events).toEqual(['signed-in', 'signed-out:rejected', 'signed-in']);
  });

  describe('a login', () => {
    async function loggingIn(...setUp: Parameters<typeof open>) {
      const tab = await openAs(401, null, ...setUp);
      const outcome = track(tab.auth.login({ username: 'editor', password: 'secret' }));
      await settle();
      return { tab, outcome };
    }

    it('has the CSRF token, and "who am I" decides on it', async () => {
      const { tab, outcome } = await loggingIn();
      await one(LOGIN).reply(204);
      expect([tab.auth.status(), csrfOf(LOGIN)]).toEqual(['signed-out', ['x1']]);
      await one(ME).reply(200, EDITOR);
      expect([outcome.settled, tab.events, count(ME), warnings()]).toEqual([
        true,
        ['signed-in'],
        2,
        '',
      ]);
    });

    for (const [apiUrl, fix] of [
      ['/api', /sets its cookie for this path/],
      ['http://localhost:9/api', /page is on 127.0.0.1 and the API on localhost/],
    ] as const) {
      it(`under ${apiUrl} says why nobody may be signed in after it`, async () => {
        const { outcome } = await loggingIn({}, { apiUrl });
        await one(LOGIN).reply(200);
        await one(ME).reply(401);
        expect([outcome.error.code, outcome.error.message, warnings()]).toEqual([
          'rejected',
          jasmine.stringMatching(fix),
          jasmine.stringMatching(fix),
        ]);
      });
    }

    it('says that the CSRF cookie is missing, and gets it from "who am I" if that is refused', async () => {
      setCookie('');
      await loggingIn();
      expect(warnings()).toMatch(/cookie named XSRF-TOKEN.*csrf: null/);
      await one(LOGIN).reply(403);
      setCookie('x2');
      await one(ME).reply(401);
      expect(csrfOf(LOGIN)).toEqual([null, 'x2']);
    });

    it('sends nothing for the last user until "who am I" has answered, even after an outage', async () => {
      const [first, second] = [await signedIn(), await signedIn()];
      const login = track(first.auth.login({}));
      await settle();
      const early = second.get();
      await one(LOGIN).reply(204);
      await one(ME).reply(503);
      const late = first.get();
      await browser.clock.advance(3000);
      expect([login.error?.code, count('/data')]).toEqual(['unavailable', 0]);

      // Each tab asks for itself, and one answer serves both.
      await browser.network.open(ME)[0].reply(200, { id: 1, username: 'admin' });
      await browser.clock.advance(1000);
      expect([early.error?.status, late.error?.status, count('/data')]).toEqual([401, 401, 0]);
      expect([first.auth.userId(), second.auth.userId()]).toEqual(['1', '1']);
    });

    it('has the other tabs ask "who am I" if its page goes before it has', async () => {
      const [first, second] = [await signedIn(), await signedIn()];
      track(first.auth.login({}));
      await settle();
      await one(LOGIN).reply(204);
      first.close();
      const outcome = post(second);
      await browser.clock.advance(1000);
      expect(count('/data')).toBe(0);
      await browser.network.open().at(-1)!.reply(200, { id: 3 });
      expect([outcome.error?.status, second.auth.userId()]).toEqual([401, '3']);
    });

    it('that is refused leaves the last user signed in, and lets requests go on', async () => {
      const tab = await signedIn();
      const login = track(tab.auth.login({}));
      await settle();
      tab.get();
      await one(LOGIN).reply(401);
      await one(ME).reply(200, EDITOR);
      expect([login.error?.code, tab.auth.userId(), count('/data')]).toEqual(['rejected', '2', 1]);
    });

    it('does not send an updateWith that has waited for it, if "who am I" then fails', async () => {
      const tabs = [await signedIn(), await signedIn()];
      track(tabs[0].auth.login({}));
      const outcomes = tabs.map(({ auth }) => track(auth.updateWith({ url: '/password' })));
      await settle();
      await one(LOGIN).reply(204);
      browser.network.onRequest = (exchange) => exchange.reply(503);
      await one(ME).reply(503);
      await browser.clock.advance(3000);
      expect([outcomes.map(({ error }) => error?.code), count('/password')]).toEqual([
        ['unavailable', 'unavailable'],
        0,
      ]);
    });

    it("keeps the last user's requests back, in any tab, once it may have changed the cookie", async () => {
      const other = await signedIn();
      track((await signedIn()).auth.login({}));
      await settle();
      await one(LOGIN).reply(204);
      const outcome = post(other);
      await one(ME).reply(200, { id: 3 });
      expect([outcome.error.status, count('/data')]).toEqual([401, 0]);
    });

    it('keeps them back until a store that hiccups has the login', async () => {
      const [first, second] = [await signedIn(), await signedIn()];
      browser.storeFault = () => Promise.reject(new Error());
      track(first.auth.login({}));
      await settle();
      await one(LOGIN).reply(204);
      await one(ME).reply(200, { id: 3 });
      const outcome = post(second);
      await browser.clock.advance(1000);
      expect([first.auth.userId(), count('/data')]).toEqual(['3', 0]);

      browser.storeFault = undefined;
      await browser.clock.advance(1000);
      expect([outcome.error?.status, count('/data')]).toEqual([401, 0]);
    });

    it('keeps them back if that store has missed a logout too', async () => {
      const [first, second] = [await signedIn(), await signedIn()];
      browser.storeFault = () => Promise.reject(new Error());
      track(first.auth.logout());
      await settle();
      await one(LOGOUT).reply(204);
      const logins = count(LOGIN);
      track(first.auth.login({}));
      await browser.clock.advance(1000);
      expect(count(LOGIN)).toBe(logins);

      browser.storeFault = undefined;
      await browser.clock.advance(1000);
      await one(LOGIN).reply(204);
      const outcome = track(second.auth.updateWith({ url: '/password' }));
      await one(ME).reply(200, { id: 3 });
      expect({
        user: first.auth.userId(),
        error: outcome.error?.code,
        sent: count('/password'),
      }).toEqual({
        user: '3',
        error: 'no-session',
        sent: 0,
      });
    });
  });

  for (const order of [
    ['older', 'newer'],
    ['newer', 'older'],
  ]) {
    it(`believes the newer of two slow "who am I" calls, if the ${order[0]} answers first`, async () => {
      const tabs = [await signedIn(), await signedIn()];
      track(tabs[0].auth.refresh());
      await settle();
      // The second try starts a second late, and so outlasts the lock.
      await one(ME).reply(403, '<html>Blocked</html>', PAGE);
      await browser.clock.advance(9000);
      track(tabs[1].auth.refresh());
      await browser.clock.advance(1500);
      const [older, newer] = browser.network.open();
      for (const call of order)
        await { older, newer }[call]!.reply(200, { ...EDITOR, roles: [call] });
      expect(tabs.map(({ auth }) => auth.roles())).toEqual([['newer'], ['newer']]);
    });
  }

  describe('a doubtful refusal', () => {
    for (const status of [401, 403, 419, 'a redirect'] as const) {
      it(`by ${status} ends the session if nobody is there, with one call for 100 requests`, async () => {
        const tab = await signedIn();
        const outcomes = Array.from({ length: 100 }, (_, n) => tab.get(`/api/data/${n}.`));
        const refuse = (n: number) =>
          status === 'a redirect' ? redirect(`/${n}.`, '/login') : one(`/${n}.`).reply(status);
        for (let n = 0; n < 99; n++) await refuse(n);
        await one(ME).reply(401);
        await refuse(99);
        expect(new Set(outcomes.map(({ error }) => error.status))).toEqual(new Set([401]));
        expect([tab.events, count(ME)]).toEqual([['signed-out:rejected'], 2]);
      });
    }

    for (const [status, whoAmI] of [
      [401, 200],
      [403, 200],
      [403, 503],
    ]) {
      it(`by ${status} goes to the caller as it is, if "who am I" gets ${whoAmI}`, async () => {
        const tab = await signedIn();
        const outcome = post(tab);
        await one('/data').reply(status, { message: 'No' });
        await one(ME).reply(whoAmI, EDITOR);
        expect([outcome.error.status, outcome.error.error, count('/data')]).toEqual([
          status,
          { message: 'No' },
          1,
        ]);
        expect([tab.auth.status(), tab.events.includes('forbidden')]).toEqual([
          'signed-in',
          status === 403,
        ]);
      });
    }

    for (const status of [403, 419]) {
      it(`by ${status} sends a write once more, if there is a new CSRF token`, async () => {
        const outcome = post(await signedIn());
        await one('/data').reply(status);
        setCookie('x%3D2');
        await one(ME).reply(200, EDITOR);
        setCookie('x3');
        await one('/data').reply(status);
        expect([csrfOf('/data'), outcome.error.status, browser.network.open()]).toEqual([
          ['x1', 'x=2'],
          status,
          [],
        ]);
      });
    }

    for (const status of [401, 403]) {
      for (const asker of ['this tab', 'another tab', 'a tab that opens']) {
        for (const answered of ['before', 'after']) {
          it(`by ${status} is not settled by an earlier question of ${asker}, answered ${answered} it`, async () => {
            const [tab, other] = [await signedIn(), await signedIn()];
            const outcome = tab.get();
            await settle();
            if (asker === 'a tab that opens') await open();
            else track((asker === 'this tab' ? tab : other).auth.refresh());
            await settle();
            const earlier = one(ME);
            if (answered === 'before') await earlier.reply(200, EDITOR);
            await one('/data').reply(status);
            if (answered === 'after') await earlier.reply(200, EDITOR);
            browser.network.onRequest = (exchange) => exchange.reply(401);
            await one(ME).reply(401);
            expect([outcome.error.status, tab.events, other.events]).toEqual([
              401,
              ['signed-out:rejected'],
              ['signed-out:rejected'],
            ]);
          });
        }
      }
    }

    it('shares its call with the requests that were out, however late they are refused', async () => {
      const tab = await signedIn();
      const outcomes = [0, 1, 2].map((n) => post(tab, `/api/data/${n}`));
      await one('/data/0').reply(403);
      await one('/data/1').reply(403);
      await one(ME).reply(200, EDITOR);
      await one('/data/2').reply(403);
      expect([outcomes.map(({ error }) => error.status), count(ME)]).toEqual([[403, 403, 403], 2]);
    });

    it('is not what a 400 or a redirect to more JSON is', async () => {
      const tab = await signedIn();
      const outcomes = [post(tab), tab.get('/api/old')];
      await one('/data').reply(400);
      one('/old').subscriber.error(new HttpErrorResponse({ status: 422, url: '/api/new' }));
      await settle();
      expect([outcomes.map(({ error }) => error.status), count(ME)]).toEqual([[400, 422], 1]);
    });

    it('of updateWith has the session checked', async () => {
      const tab = await signedIn();
      const outcome = track(tab.auth.updateWith({ url: '/user' }));
      await settle();
      await one('/user').reply(403, {});
      await one(ME).reply(403, {});
      expect([outcome.error.code, tab.events]).toEqual(['rejected', ['signed-out:rejected']]);
    });

    it('holds requests after an updateWith whose "who am I" failed, and then sends them', async () => {
      const tab = await signedIn();
      track(tab.auth.updateWith({ url: '/impersonate' }));
      await settle();
      await one('/impersonate').reply(204);
      await one(ME).reply(503);
      tab.get();
      await settle();
      expect(count('/data')).toBe(0);
      await one(ME).reply(200, EDITOR);
      expect([count('/data'), tab.auth.expiresAt()]).toEqual([1, null]);
    });

    it('is explained in a trace', async () => {
      const entries: TraceEntry[] = [];
      const tab = await signedIn(
        {},
        {},
        withTracing(({ entries$ }) => entries$.subscribe((entry) => entries.push(entry))),
      );
      tab.get();
      await one('/data').reply(403);
      await one(ME).reply(403, { detail: 'Gone' });
      expect(entries.find(({ kind }) => kind === 'signed-out')?.why).toContain(
        'nobody is signed in (HTTP 403, “Gone”)',
      );
    });
  });

  describe('the CSRF header', () => {
    it("goes with each write under apiUrl, a guest's too, and nowhere else", async () => {
      const tab = await openAs(401, null, {}, { apiUrl: ['/api', 'https://api.test'] });
      post(tab, 'https://api.test/data');
      tab.get('https://api.test/data');
      post(tab, 'https://other.test/data');
      expect(csrfOf('/data')).toEqual(['x1', null, null]);
      expect(browser.network.open().map(({ request }) => request.withCredentials)).toEqual([
        true,
        true,
        false,
      ]);
    });

    it('is got anew in each tab after a login and a logout, by one call', async () => {
      const contract = {
        csrf: { header: 'X-Token', url: '/csrf', read: ({ body }) => body.token },
      };
      browser.network.onRequest = (exchange) =>
        exchange.request.url.endsWith('/csrf') &&
        exchange.reply(200, { token: `t${count('/csrf')}` });
      const [tab, other] = [await openAs(401, null, contract), await openAs(401, null, contract)];
      const write = () => (post(other), post(other), settle());
      await write();
      track(tab.auth.login({}));
      await settle();
      await one(LOGIN).reply(204);
      await one(ME).reply(200, EDITOR);
      await write();
      tab.auth.logout();
      await settle();
      await one(LOGOUT).reply(204);
      await write();
      const sent = csrfOf('/data', 'X-Token');
      expect([new Set(sent).size, sent[0] === sent[1], sent[4] === sent[5]]).toEqual([
        3,
        true,
        true,
      ]);
    });

    it('is left out, in silence, with csrf: null', async () => {
      post(await signedIn({ csrf: null }, { apiUrl: 'https://api.test' }), 'https://api.test/data');
      expect([csrfOf('/data'), warnings()]).toEqual([[null], '']);
    });
  });

  describe('a logout that the server did not hear', () => {
    async function unheard() {
      const tab = await signedIn();
      tab.auth.logout();
      await one(LOGOUT).reply(0);
      return tab;
    }

    it('holds after a reload, holds up no page, and is sent then', async () => {
      (await unheard()).close();
      const { auth } = await open();
      expect([auth.status(), count(ME)]).toEqual(['signed-out', 1]);
      await one(LOGOUT).reply(204);
      expect(marksInLocalStorage()).toEqual([]);
    });

    it('is sent when the network is back', async () => {
      const { auth } = await unheard();
      await browser.dispatch('online');
      await one(LOGOUT).reply(401);
      await browser.clock.advance(600_000);
      expect([auth.status(), count(LOGOUT), marksInLocalStorage()]).toEqual(['signed-out', 2, []]);
    });

    it('goes before the next login, and never after it', async () => {
      track((await unheard()).auth.login({}));
      await settle();
      await one(LOGOUT).reply(0);
      await one(LOGIN).reply(204);
      await one(ME).reply(200, { id: 3 });
      await browser.clock.advance(600_000);
      await browser.dispatch('online');
      expect([count(LOGOUT), browser.network.open()]).toEqual([2, []]);
    });
  });

  describe('presets', () => {
    const lines = () =>
      browser.network.all.map(({ request }) =>
        `${request.method} ${request.urlWithParams} ${request.serializeBody() ?? ''}`.trim(),
      );

    for (const [preset, user, id, calls] of [
      [
        djangoAllauth,
        { data: { user: { id: 2 } } },
        '2',
        [
          'POST /_allauth/browser/v1/auth/login {"username":"a","password":"b"}',
          'DELETE /_allauth/browser/v1/auth/session',
        ],
      ],
      [
        aspNetIdentityCookie,
        { email: 'a' },
        'a',
        [
          'GET /antiforgery/token',
          'POST /login?useCookies=true {"email":"a","password":"b"}',
          'GET /manage/info',
          'POST /logout {}',
        ],
      ],
      [
        laravelSanctum,
        { id: 2 },
        '2',
        [
          'GET /sanctum/csrf-cookie',
          'POST /login {"email":"a","password":"b"}',
          'GET /api/user',
          'POST /logout',
        ],
      ],
      [
        springSession,
        { name: 'a', authorities: [] },
        'a',
        ['GET /auth/me', 'POST /login username=a&password=b', 'POST /logout'],
      ],
    ] as const) {
      it(`${preset.name} signs in and out`, async () => {
        setCookie('x1', 'csrftoken');
        const { auth } = await openAs(401, null, preset(), { apiUrl: '/' });
        browser.network.onRequest = (exchange) => exchange.reply(200, user);
        await auth.login({ username: 'a', password: 'b' });
        expect(auth.userId()).toBe(id);
        await auth.logout();
        expect(lines()).toEqual(jasmine.arrayContaining(calls));
        expect(csrfOf('login', preset().csrf!.header)).toEqual(['x1']);
      });
    }

    for (const [name, preset, answer, code] of [
      ['a wrong password', springSession, () => redirect('/login', '/login?error'), 'rejected'],
      [
        'a right one that ends on a missing page',
        springSession,
        () => redirect('/login', '/', 404),
        undefined,
      ],
      [
        'a second factor',
        laravelSanctum,
        () => one('/login').reply(200, { two_factor: true }),
        'rejected',
      ],
      [
        'a user who is signed in already',
        laravelSanctum,
        () => redirect('/login', '/home'),
        'rejected',
      ],
    ] as const) {
      it(`${preset.name} reads ${name} as ${code}`, async () => {
        const { auth } = await openAs(401, null, preset(), { apiUrl: '/' });
        browser.network.onRequest = (exchange) =>
          exchange.request.method === 'GET' && exchange.reply(200, EDITOR);
        const outcome = track(auth.login({}));
        await settle();
        await answer();
        expect([outcome.settled, outcome.error?.code]).toEqual([true, code]);
      });
    }
  });

  for (const [start, fix] of [
    [() => open({}, { contract: simpleJwt() }), /Remove the option `contract`/],
    [() => open({}, { storage: 'persistent' }), /Remove the option `storage`/],
    [() => open({}, { paths: { refresh: '/x' } }), /paths.profile/],
    [() => open({}, {}, withRefreshWorker()), /Remove withRefreshWorker/],
    [() => ((browser.standsInForIndexedDb = false), open()), /Remove withSessionStore/],
    [() => open(simpleJwt()), /no field "refresh".*djangoAllauth/],
    [() => open(djangoAllauth), /call the preset/],
    [() => open({ logout: null }), /logout must be a function/],
    [() => open({ csrf: { header: 'X' } }), /csrf must be/],
  ] as const) {
    it(`is refused with the fix ${fix.source}`, () =>
      expectAsync((async () => start())()).toBeRejectedWithError(fix));
  }

  it('logs out and in again if the contract makes an id out of nothing', async () => {
    const readIdentity = ({ profile }) => ({ user: profile, id: String(profile?.id) });
    const tab = await signedIn({ readIdentity });
    await browser.dispatch('visibilitychange');
    await one(ME).reply(200, { ...EDITOR, roles: ['admin'], username: 'renamed' });
    expect([tab.auth.user().username, tab.events]).toEqual(['renamed', []]);
    const logout = track(tab.auth.logout());
    await one(LOGOUT).reply(204);
    const login = track(tab.auth.login({}));
    await settle();
    await one(LOGIN).reply(204);
    await one(ME).reply(200, EDITOR);
    expect([logout, login]).toEqual(Array(2).fill({ settled: true, value: undefined }));
  });

  it('takes another { userName } in the cookie for another user', async () => {
    const tab = await openAs(200, { userName: 'editor' });
    await openAs(200, { userName: 'admin' });
    expect([tab.auth.userId(), tab.events]).toEqual(['admin', ['signed-in']]);
  });

  describe('beside a login or a logout', () => {
    const ADMIN = { id: 1, username: 'admin' };
    async function login(tab: Tab, user: object) {
      track(tab.auth.login({}));
      await settle();
      await one(LOGIN).reply(204);
      await one(ME).reply(200, user);
    }
    async function twoTabs() {
      return [await signedIn(), await signedIn()];
    }

    it('a logout aborts the slow requests of all tabs, whose replies could set the cookie again', async () => {
      const [tab, other] = await twoTabs();
      const outcomes = [tab.get(), post(tab), other.get()];
      track(other.auth.reloadUser());
      await settle();
      track(tab.auth.logout());
      await settle();
      expect(browser.network.sent(ME).at(-1)!.cancelled).toBeTrue();
      expect(browser.network.sent('/data').map(({ cancelled }) => cancelled)).toEqual([
        true,
        true,
        true,
      ]);
      expect(outcomes.map(({ error }) => error?.status)).toEqual([401, 401, 401]);
    });

    it("a login aborts a guest's slow read in any tab, and sends it again", async () => {
      const [tab, other] = [await openAs(401), await openAs(401)];
      const outcome = other.get();
      const slow = one('/data');
      await login(tab, ADMIN);
      await one('/data').reply(200, 'news');
      expect([slow.cancelled, outcome.value]).toEqual([true, 'news']);
    });

    it("a login aborts the last user's slow requests in another tab, and repeats none", async () => {
      const [tab, other] = await twoTabs();
      const outcomes = [other.get(), post(other)];
      await login(tab, ADMIN);
      expect([browser.network.open('/data'), count('/data')]).toEqual([[], 2]);
      expect(outcomes.map(({ error }) => error?.status)).toEqual([401, 401]);
    });

    it('a logout leaves a download alone whose headers have come', async () => {
      const tab = await signedIn();
      tab.get();
      const download = one('/data');
      download.subscriber.next(new HttpHeaderResponse());
      track(tab.auth.logout());
      expect(download.cancelled).toBeFalse();
    });

    it("a login waits for its own tab's write", async () => {
      const tab = await openAs(401);
      const outcome = post(tab);
      track(tab.auth.login({}));
      await browser.clock.advance(5000);
      expect(count(LOGIN)).toBe(0);
      await one('/data').reply(200, 'saved');
      expect([outcome.value, count(LOGIN)]).toEqual(['saved', 1]);
    });

    describe('with Web Locks, a login over a session', () => {
      beforeEach(() => browser.useWebLocks());

      it("waits for another tab's write", async () => {
        const [tab, other] = await twoTabs();
        const outcome = post(other);
        track(tab.auth.login({}));
        await browser.clock.advance(5000);
        expect(count(LOGIN)).toBe(0);
        await one('/data').reply(200, 'saved');
        expect([outcome.value, count(LOGIN)]).toEqual(['saved', 1]);
      });

      it('waits no longer than timeoutMs for a tab that does not hear', async () => {
        const [tab] = await twoTabs();
        browser.messagesArrive = false;
        track(tab.auth.login({}));
        await browser.clock.advance(9999);
        expect(count(LOGIN)).toBe(0);
        await browser.clock.advance(1);
        expect(count(LOGIN)).toBe(1);
      });

      for (const event of ['freeze', 'pagehide', 'visibilitychange']) {
        it(`does not wait for such a tab after ${event}`, async () => {
          const [tab] = await twoTabs();
          spyOnProperty(document, 'hidden').and.returnValue(true);
          await browser.dispatch(event);
          browser.messagesArrive = false;
          track(tab.auth.login({}));
          await settle();
          expect(count(LOGIN)).toBe(1);
        });
      }
    });

    it("a write that the same user's login has aborted fails as an outage, and is not repeated", async () => {
      const [tab, other] = await twoTabs();
      const outcome = post(other);
      await login(tab, EDITOR);
      expect([outcome.error?.status, count('/data')]).toEqual([0, 1]);
    });

    for (const [user, sent] of [
      [EDITOR, 2],
      [ADMIN, 0],
    ] as const) {
      it(`saves that wait for the login of ${user.username} are sent ${sent} times`, async () => {
        const [tab, other] = await twoTabs();
        track(tab.auth.login({}));
        await settle();
        const outcomes = [post(tab), post(other)];
        await one(LOGIN).reply(204);
        await one(ME).reply(200, user);
        expect([count('/data'), outcomes.filter(({ error }) => !error).length]).toEqual([
          sent,
          sent,
        ]);
      });
    }

    it('a tab that was frozen learns of another user before it sends', async () => {
      const [tab, frozen] = await twoTabs();
      window.dispatchEvent(new Event('freeze'));
      browser.messagesArrive = false;
      await login(tab, ADMIN);
      const outcome = post(frozen);
      await settle();
      await one(ME).reply(200, ADMIN);
      expect([count('/data'), outcome.error?.status]).toEqual([0, 401]);
    });
  });

  for (const [body, isUser] of [
    [{}, false],
    [[], false],
    [{ id: null, username: null }, false],
    [{ isAuthenticated: false, csrfToken: 'x' }, false],
    [{ authenticated: false }, false],
    [{ logged_in: false }, false],
    [{ code: 401 }, false],
    [{ status: '401', msg: 'Sign in' }, false],
    [{ error: 'Not signed in' }, false],
    [{ user: false }, false],
    [{ user: {}, csrfToken: 'x' }, false],
    [{ id: 'of-the-session', user: null }, false],
    [{ success: true, data: null }, false],
    [{ data: { user: null } }, false],
    [{ data: { authenticated: false } }, false],
    [{ id: 7, email: 'a@example.test', data: null }, true],
    [{ id: 7, data: {} }, true],
    [{ id: 7, name: 'Editor', user: null }, true],
    [{ user: { id: 7 } }, true],
    [{ displayName: 'Editor' }, true],
    [{ isAuthenticated: true }, true],
    [{ ok: true }, true],
    [{ displayName: 'Editor', code: 401 }, true],
  ] as const) {
    for (const preset of [
      () => ({}),
      aspNetIdentityCookie,
      laravelSanctum,
      springSession,
      ...(isUser ? [] : [djangoAllauth]),
    ]) {
      it(`takes a 200 with ${JSON.stringify(body)} for ${isUser ? 'a user' : 'nobody'} under ${preset.name || 'the default'}`, async () => {
        const { auth } = await openAs(200, body, preset());
        expect(auth.status()).toBe(isUser ? 'signed-in' : 'signed-out');
      });
    }
  }

  it('stops asking "who am I" about a path that keeps answering 403, for ten seconds', async () => {
    const tab = await signedIn();
    let now = 0;
    browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith(ME)
        ? exchange.reply(200, { ...EDITOR, now: ++now })
        : exchange.reply(403);
    // As a resource does that reads the user.
    tab.auth.user$.subscribe(() => now < 20 && tab.get());
    await browser.clock.advance(10_001);
    expect([count('/data'), now]).toEqual([4, 3]);
    browser.network.onRequest = (exchange) => exchange.reply(403);
    tab.get();
    await settle();
    expect(tab.auth.status()).toBe('signed-out');
  });

  it('locks the page and holds a save, when the server is back from an outage without its sessions', async () => {
    const tab = await signedIn({}, {}, withReauthentication({ when: () => true }));
    browser.network.onRequest = (exchange) => exchange.reply(503);
    for (let tries = 0; tries < 6; tries++) {
      track(tab.auth.refresh());
      await browser.clock.advance(2500);
    }
    browser.network.onRequest = (exchange) => exchange.reply(401);
    const save = post(tab);
    await settle();
    expect([tab.auth.isLocked(), save.settled]).toEqual([true, false]);
  });

  for (const [preset, status, body, outcome] of [
    [springSession, 403, { error: 'Forbidden' }, 'signed-in'],
    [springSession, 500, null, 'signed-in'],
    [springSession, 401, { message: 'The route has moved, and says no' }, 'rejected'],
    [laravelSanctum, 404, { message: '' }, 'rejected'],
    [laravelSanctum, 200, { Laravel: 13 }, 'rejected'],
  ] as const) {
    it(`is ${outcome} under ${preset.name} after one post that ends in a ${status} elsewhere`, async () => {
      const tab = await signedIn(preset());
      browser.network.open().forEach((exchange) => exchange.reply(204));
      browser.network.onRequest = (exchange) =>
        exchange.request.method === 'GET' && exchange.reply(200, EDITOR);
      const login = track(tab.auth.login({ username: 'editor' }));
      await settle();
      const { subscriber } = one('/login');
      if (status === 200) subscriber.next(new HttpResponse({ url: '/home', body }));
      else subscriber.error(new HttpErrorResponse({ status, url: '/home', error: body }));
      await settle();
      expect([login.settled, login.error?.code ?? 'signed-in', count('/login')]).toEqual([
        true,
        outcome,
        1,
      ]);
    });
  }

  for (const [type, status] of [
    ['opaqueredirect', 401],
    ['basic', 0],
  ] as const) {
    it(`reports a request that the browser failed as ${status}, if "who am I" answers ${type}`, async () => {
      const tab = await signedIn();
      spyOn(window, 'fetch').and.resolveTo({ type } as Response);
      browser.network.onRequest = ({ subscriber }) =>
        subscriber.error(new HttpErrorResponse({ status: 0, error: new TypeError() }));
      const read = tab.get();
      await settle();
      expect([read.error.status, tab.auth.isAuthenticated()]).toEqual([status, !status]);
    });
  }

  it("sends a logout again if it heard of it only after the server's answer, with a request open", async () => {
    const tab = await signedIn();
    const other = await signedIn();
    const slow = other.get();
    await settle();
    const { id } = JSON.parse(browser.stored!).session;
    browser.messagesArrive = false;
    track(tab.auth.logout());
    await one(LOGOUT).reply(204);
    browser.messagesArrive = true;
    new BroadcastChannel('ngx-bearer:default').postMessage({ note: 'logout', id });
    await browser.clock.advance(1000);
    expect([slow.error.status, count('/data'), count(LOGOUT)]).toEqual([401, 1, 2]);
  });

  for (const [what, news] of [
    ['has confirmed the user', 'ask'],
    ['has signed in anew', 'setSession'],
  ]) {
    it(`does not keep a first refusal for later, if another tab ${what} meanwhile`, async () => {
      const other = await signedIn();
      const tab = await open();
      const first = one(ME);
      if (news === 'ask') track(other.auth.refresh());
      else track(other.auth.setSession({ accessToken: 'a' }));
      await settle();
      await browser.network.open(ME).at(-1)!.reply(200, EDITOR);
      await first.reply(401);
      browser.network.onRequest = (exchange) => exchange.reply(200, EDITOR);
      track(tab.auth.refresh());
      await settle();
      expect(tab.auth.status()).toBe('signed-in');
    });
  }
});
