import { FetchBackend, HttpBackend, HttpErrorResponse, HttpHeaders } from '@angular/common/http';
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
        useValue: { url: 'https://shop.test/notes', headers: new Map([['Cookie', cookie]]) },
      },
      { provide: RESPONSE_INIT, useValue: { headers: (headers = new Headers()) } },
    ]);
  }

  it('holds requests for the visitor, and hands the user and the replies to the browser', async () => {
    const tab = await render('s=1; old=1; older=1');
    tab.get('/api/data', { transferCache: { includeHeaders: ['X-Total', 'Set-Cookie'] } });
    const lines = [
      's=2; Max-Age=60',
      'old=; Max-Age=0',
      'older=; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
      'nameless',
    ];
    await one(`${API}/api/auth/me`).reply(200, EDITOR, { 'Set-Cookie': lines as any });
    expect(one(`${API}/api/data`).request.headers.get('Cookie')).toBe('s=2');
    await one('/data').reply(200, [1], { 'X-Total': '1', 'Set-Cookie': 's=3' });
    expect([headers.get('Cache-Control'), TestBed.inject(ApplicationInitStatus).done]).toEqual([
      'private, no-store',
      true,
    ]);
    expect(inPage()).toEqual({
      profile: EDITOR,
      replies: { 'json /api/data': { status: 200, body: [1], headers: { 'X-Total': ['1'] } } },
    });
  });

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

  it('puts no reply into the page that is marked so, or that was for a user who has left', async () => {
    const tab = await render('s=1');
    await one('/auth/me').reply(200, EDITOR);
    tab.get('/api/kept');
    tab.get('/api/marked', { transferCache: false });
    tab.get('/api/file', { responseType: 'blob' });
    for (const exchange of browser.network.open()) await exchange.reply(200, {});
    expect(Object.keys(inPage().replies)).toEqual(['json /api/kept']);
    browser.network.onRequest = (exchange) => exchange.reply(401);
    tab.get();
    await settle();
    expect([inPage(), headers.get('Cache-Control')]).toEqual([
      { profile: null, replies: {} },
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

  for (const profile of [EDITOR, null]) {
    it(`starts the browser as ${profile ? 'the user' : 'a guest'}, and reuses replies until that is wrong`, async () => {
      const state = new TransferState();
      state.set(makeStateKey<unknown>('ngx-bearer'), {
        profile,
        replies: { 'json /api/data': { status: 200, body: [1], headers: {} } },
      });
      const tab = await start([
        browser.providers({}, [withCookieSession()]),
        { provide: TransferState, useValue: state },
      ]);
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
