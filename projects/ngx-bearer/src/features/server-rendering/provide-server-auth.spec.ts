import {
  FetchBackend,
  HttpBackend,
  HttpErrorResponse,
  HttpHeaders,
  ɵwithHttpTransferCache as withHttpTransferCache,
} from '@angular/common/http';
import { provideLocationMocks } from '@angular/common/testing';
import {
  ApplicationInitStatus,
  EnvironmentInjector,
  PLATFORM_ID,
  REQUEST,
  RESPONSE_INIT,
  TransferState,
  makeStateKey,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectAuthFetch, provideServerAuth, withCookieSession } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { Tab } from '../../../spec/tab';

const API = 'http://127.0.0.1:8000';
const EDITOR = { id: 2 };

// Angular's real engine proves it in e2e/servers.
describe('provideServerAuth', () => {
  let browser: FakeBrowser;
  let headers: Headers;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  const one = (path: string) => browser.network.one(path);
  const inPage = () => JSON.parse(TestBed.inject(TransferState).toJson())['ngx-bearer'];

  async function start(providers: unknown[]) {
    TestBed.configureTestingModule({ providers: [providers, provideLocationMocks()] });
    const tab = new Tab(TestBed.inject(EnvironmentInjector), browser.network);
    await settle();
    return tab;
  }

  function render(
    cookie: string | null,
    {
      options = { apiOrigin: API } as object,
      features = [withCookieSession()],
      byFetch = true,
      config = {},
      page = 'https://shop.test/notes',
      sent = {},
    } = {},
  ) {
    const backend = Object.assign(Object.create(byFetch ? FetchBackend.prototype : null), {
      handle: (request) => browser.network.handle(request),
    });
    return start([
      browser.providers(config, features),
      provideServerAuth(options),
      { provide: PLATFORM_ID, useValue: 'server' },
      { provide: HttpBackend, useValue: backend },
      {
        provide: REQUEST,
        useValue: { url: page, headers: new Map(Object.entries({ Cookie: cookie, ...sent })) },
      },
      { provide: RESPONSE_INIT, useValue: { headers: (headers = new Headers()) } },
    ]);
  }

  it('holds requests for the visitor, and hands the user to the browser', async () => {
    const tab = await render('s=1; old=1; older=1');
    tab.get();
    const lines = [
      's=2; Max-Age=60; Path=/',
      'old=; Max-Age=0; Path=/',
      'older=; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Path=/',
      'nameless',
    ];
    await one(`${API}/api/auth/me`).reply(200, EDITOR, { 'Set-Cookie': lines as any });
    expect(one(`${API}/api/data`).request.headers.get('Cookie')).toBe('s=2');
    await one('/data').reply(200, [1], { 'X-Total': '1', 'Set-Cookie': 's=3' });
    expect([headers.get('Cache-Control'), TestBed.inject(ApplicationInitStatus).done]).toEqual([
      'private, no-store',
      true,
    ]);
    expect(inPage()).toEqual({ profile: EDITOR, replyKeys: [] });
  });

  for (const [line, cookies, handedOn] of [
    ['s=2; Path=/', 's=2', 's=2; Path=/; Secure'],
    ['s=2; path=/; secure', 's=2', 's=2; path=/; secure'],
    ['s=; Path=/admin; Max-Age=0', 's=1', 's=; Path=/admin; Max-Age=0; Secure'],
    ['s=; Max-Age=0', 's=1', 's=; Max-Age=0; Path=/api/auth; Secure'],
    ['s=2; Path=/api', 's=2; s=1', 's=2; Path=/api; Secure'],
    ['s=2; Path=/ap', 's=1', 's=2; Path=/ap; Secure'],
    ['s=; Path=/; Max-Age=soon; Expires=Thu, 01 Jan 1970 00:00:00 GMT', null, jasmine.any(String)],
    ['s=2; Path=/; Max-Age=9; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 's=2', jasmine.any(String)],
    ['s=2; Path=/; Domain=.SHOP.test', 's=2', jasmine.any(String)],
    ['s=2; Path=/; Domain=hop.test', 's=1', undefined],
  ] as any) {
    it(`sends ${cookies} after the API has set ${line}`, async () => {
      const tab = await render('s=1');
      // A browser's Headers would drop the line.
      const append = spyOn(headers, 'append');
      tab.get();
      await one('/auth/me').reply(200, EDITOR, { 'Set-Cookie': line });
      expect({
        cookies: one('/data').request.headers.get('Cookie'),
        handedOn: append.calls.allArgs()[0]?.[1],
      }).toEqual({ cookies, handedOn });
    });
  }

  const VISITOR = {
    'User-Agent': 'Firefox',
    'Accept-Language': 'de',
    'X-Forwarded-For': '192.0.2.7',
  };
  for (const [apiUrl, options, host, proto] of [
    ['/api', { apiOrigin: API }, 'shop.test', 'https'],
    ['https://api.test:8443', { apiOrigin: API }, 'api.test:8443', 'https'],
    ['https://api.test', {}, null, null],
  ] as const) {
    it(`tells the API at ${apiUrl} of the visitor, and of the host ${host}`, async () => {
      await render('s=1', {
        config: { apiUrl },
        options,
        sent: { ...VISITOR, Authorization: 'x' },
      });
      const { headers: sent } = one('/auth/me').request;
      const expected = {
        ...VISITOR,
        'X-Forwarded-Host': host,
        'X-Forwarded-Proto': proto,
        Authorization: null,
      };
      expect(
        Object.fromEntries(Object.keys(expected).map((name) => [name, sent.get(name)])),
      ).toEqual(expected);
    });
  }

  for (const [status, own, next] of [
    [200, { 'Last-Modified': 'Thu, 01 Jan 2026 00:00:00 GMT' }, []],
    [200, {}, [`${API}/i18n/en.json`]],
    [404, {}, [`${API}/i18n/en.json`]],
  ] as const) {
    it(`seeks a file among the app's own, and after ${status} ${JSON.stringify(own)} asks the API ${next.length} times`, async () => {
      const tab = await render('s=1', { config: { apiUrl: '/' } });
      await one('/auth/me').reply(200, EDITOR);
      tab.get('/i18n/en.json');
      expect(one('https://shop.test/i18n/en.json').request.headers.keys()).toEqual([]);
      await one('/en.json').reply(status, {}, own);
      expect(browser.network.open().map(({ request }) => request.url)).toEqual([...next]);
    });
  }

  for (const [status, location, fix] of [
    [0, '', /did not answer.*apiOrigin/],
    [200, '', /answered 200.*path/],
    [301, 'https://shop.test/api/auth/me', /answered 301.*X-Forwarded-Proto/],
    [400, '', /answered 400.*ALLOWED_HOSTS/],
    [404, '', /answered 404.*apiOrigin/],
  ] as const) {
    it(`renders the shell after "who am I" answers ${status}, and dev mode names the fix`, async () => {
      const tab = await render('s=1');
      await one('/auth/me').reply(status, '<html>', { Location: location });
      expect({ status: tab.auth.status(), said: warnings() }).toEqual({
        status: 'restoring',
        said: jasmine.stringMatching(fix),
      });
    });
  }

  for (const cookie of [null, 's=1; ngx-bearer-logout-default=ended']) {
    it(`renders a guest for the cookie ${cookie}, asks nobody and passes none on`, async () => {
      const tab = await render(cookie);
      tab.get();
      expect([tab.auth.status(), one('').request.headers.has('Cookie'), inPage().profile]).toEqual([
        'signed-out',
        false,
        null,
      ]);
      expect([headers.get('Vary'), headers.has('Cache-Control')]).toEqual(['Cookie', false]);
    });
  }

  for (const [status, location, outcome] of [
    [401, '', 'signed-out'],
    [302, 'https://provider.test/login', 'signed-out'],
    [307, '/api/me', 'signed-in'],
    [503, '', 'restoring'],
    [431, '', 'restoring'],
  ] as const) {
    it(`is ${outcome} after "who am I" answers ${status} ${location}`, async () => {
      const tab = await render('s=1');
      one('').subscriber.error(
        new HttpErrorResponse({ status, headers: new HttpHeaders({ location }) }),
      );
      await settle();
      await browser.network.open(`${API}/api/me`)[0]?.reply(200, EDITOR);
      expect([tab.auth.status(), inPage() === null]).toEqual([outcome, outcome === 'restoring']);
    });
  }

  it('gives up after timeoutMs, and then sends no cookie', async () => {
    const tab = await render('s=1');
    tab.get();
    await browser.clock.advance(10_000);
    expect([one('/data').request.url, one('/data').request.headers.has('Cookie')]).toEqual([
      '/api/data',
      false,
    ]);
  });

  for (const [method, status, location, next] of [
    ['POST', 303, '/api/done', `GET ${API}/api/done s=1`],
    ['POST', 307, '/api/done', `POST ${API}/api/done s=1`],
    ['POST', 307, 'https://files.test/up', 'POST https://files.test/up null'],
    ['GET', 302, 'https://shop.test/api/done', `GET ${API}/api/done s=1`],
    ['GET', 302, '/api/public/file', `GET ${API}/api/public/file null`],
    ['GET', 302, 'https://files.test/api/file', 'GET https://files.test/api/file null'],
  ] as const) {
    it(`follows a ${method}'s ${status} to ${location} as ${next}`, async () => {
      const tab = await render('s=1', { config: { skipUrls: ['/api/public'] } });
      await one('/auth/me').reply(200, EDITOR);
      tab.http.request(method, '/api/data').subscribe();
      await settle();
      await one('/data').reply(status, null, { Location: location });
      const { request } = one('');
      expect(`${request.method} ${request.url} ${request.headers.get('Cookie')}`).toBe(next);
    });
  }

  it("gives a write the CSRF token of the visitor's cookie, and injectAuthFetch the API's address", async () => {
    const tab = await render('s=1; XSRF-TOKEN=x1');
    await one('/auth/me').reply(200, EDITOR);
    const sent = spyOn(window, 'fetch').and.callFake(async () => new Response());
    const authFetch = TestBed.runInInjectionContext(injectAuthFetch);
    await authFetch('/api/data', { method: 'POST' });
    const [url, init] = sent.calls.mostRecent().args;
    expect([
      tab.auth.userId(),
      url,
      init?.redirect,
      new Headers(init?.headers).get('X-XSRF-TOKEN'),
    ]).toEqual(['2', `${API}/api/data`, 'manual', 'x1']);
  });

  it('asks nobody for a page that is prerendered', async () => {
    const tab = await start([
      browser.providers({}, [withCookieSession()]),
      provideServerAuth(),
      { provide: PLATFORM_ID, useValue: 'server' },
    ]);
    await tab.auth.ready();
    expect([tab.auth.status(), browser.network.all, warnings(), inPage()]).toEqual([
      'restoring',
      [],
      '',
      null,
    ]);
  });

  it('hands over a guest, in a private page, if the user leaves during the render', async () => {
    const tab = await render('s=1');
    await one('/auth/me').reply(200, EDITOR);
    browser.network.onRequest = (exchange) => exchange.reply(401);
    tab.get();
    await settle();
    expect([inPage(), headers.get('Cache-Control')]).toEqual([
      { profile: null, replyKeys: [] },
      'private, no-store',
    ]);
  });

  it('gives up a redirect that never ends', async () => {
    const tab = await render(null);
    browser.network.onRequest = (exchange) => exchange.reply(302, null, { Location: '/api/data' });
    const read = tab.get();
    await settle();
    expect([read.error.status, browser.network.all.length]).toEqual([302, 6]);
  });

  it('needs no apiOrigin for an absolute apiUrl', async () => {
    await render('s=1', { options: {}, config: { apiUrl: 'https://api.test' } });
    expect(one('https://api.test/auth/me').request.headers.get('Referer')).toBe(
      'https://shop.test/notes',
    );
  });

  for (const [setUp, fix] of [
    [{ features: [] }, 'withCookieSession()'],
    [{ byFetch: false }, 'withFetch()'],
    [{ options: {} }, 'apiOrigin'],
  ] as [object, string][]) {
    it(`names a missing ${fix}, and asks nobody`, async () => {
      const tab = await render('s=1', setUp);
      expect([tab.auth.status(), browser.network.all, warnings()]).toEqual([
        'restoring',
        [],
        jasmine.stringContaining(fix),
      ]);
    });
  }

  it('refuses an apiOrigin with a path', () => {
    expect(() => provideServerAuth({ apiOrigin: `${API}/api` })).toThrowError(/with no path/);
  });

  /** A browser whose page has one reply in Angular's cache, under whatever key that has for /api/data. */
  function hydrate(profile, body: unknown = [1]) {
    const state = new TransferState();
    state.set(makeStateKey<unknown>('ngx-bearer'), { profile, replyKeys: ['data'] });
    state.set(makeStateKey<unknown>('data'), { b: body, s: 200, h: {} });
    const { get } = state;
    state.get = (key: any, absent) =>
      get.call(state, key === 'ngx-bearer' ? key : 'data', absent) as any;
    return start([
      browser.providers({}, [withCookieSession()]),
      withHttpTransferCache({}),
      { provide: TransferState, useValue: state },
    ]);
  }

  for (const [what, step] of Object.entries({
    'a write': async (tab) => {
      tab.http.post('/api/save', {}).subscribe();
      await settle();
    },
    'ten seconds': () => browser.clock.advance(10_000),
  })) {
    it(`reuses a reply until ${what}, in an app that is never stable`, async () => {
      const tab = await hydrate(EDITOR);
      await one('/auth/me').reply(200, EDITOR);
      tab.get();
      expect(browser.network.sent('/data')).toEqual([]);
      await step(tab);
      tab.get();
      expect(browser.network.sent('/data').length).toBe(1);
    });
  }

  it('gives injectAuthFetch a reused reply', async () => {
    await hydrate(EDITOR, '[1]');
    const response = await TestBed.runInInjectionContext(injectAuthFetch)('/api/data');
    expect({ type: response.headers.get('Content-Type'), body: await response.json() }).toEqual({
      type: 'application/json',
      body: [1],
    });
  });

  for (const profile of [EDITOR, null]) {
    it(`starts the browser as ${profile ? 'the user' : 'a guest'}, and reuses replies until that is wrong`, async () => {
      const tab = await hydrate(profile);
      const reused = tab.get();
      await settle();
      expect([tab.auth.user(), tab.auth.status() === 'restoring', reused.value]).toEqual([
        profile,
        false,
        [1],
      ]);
      tab.http.post('/api/save', {}).subscribe({ error: () => undefined });
      await one('/auth/me').reply(200, { id: 3 });
      // A write of the rendered user's does not go as the next. A guest's may.
      expect(browser.network.sent('/save').length).toBe(profile ? 0 : 1);
      tab.get();
      await settle();
      expect([tab.auth.userId(), browser.network.open('/data').length]).toEqual(['3', 1]);
    });
  }
});
