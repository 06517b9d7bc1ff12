import {
  HTTP_INTERCEPTORS,
  HttpClient,
  HttpContext,
  HttpContextToken,
  HttpErrorResponse,
  HttpEventType,
  httpResource,
  provideHttpClient,
  withInterceptors,
  withInterceptorsFromDi,
  withRequestsMadeViaParent,
  HttpBackend,
} from '@angular/common/http';
import { EnvironmentInjector, Injectable, createEnvironmentInjector, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { AuthService, authInterceptor, provideAuth, skipAuth } from 'ngx-bearer';
import { firstValueFrom, retry, throwError } from 'rxjs';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { runs } from '../../../spec/property-runs';

describe('authInterceptor', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const last = () => browser.network.all.at(-1)!;

  describe('choosing the requests that carry the token', () => {
    const { origin, host, hostname } = location;
    const cases: [string | string[], string, boolean][] = [
      ['/api', '/api/x', true],
      ['/api', '/api', true],
      ['/api', '/api?q=1', true],
      ['/api', `${origin}/api/x`, true],
      ['/api', 'api/x', true],
      ['api', '/api/x', true],
      ['/api/', '/api/x', true],
      ['/', '/anything', true],
      ['https://API.Example.test:443/v1/', 'https://api.example.test/v1/x', true],
      [['/api', 'https://files.test'], 'https://files.test/a', true],
      ['/api', '/apiary', false],
      ['/api', '/api/../x', false],
      ['/api', '/api/%2e%2e/x', false],
      ['/api', '/x?next=/api/', false],
      ['/api', '//other.test/api', false],
      ['/api', '/\\other.test/api', false],
      ['/api', `https://${host}/api/x`, false],
      ['/api', `http://${hostname}:1/api/x`, false],
      ['/api', 'http://[', false],
      ['/', '//other.test/', false],
      ['/', '//intranet/x', false],
      ['/', '/\t/intranet', false],
      ['/api', '/api/x/../../y', false],
      ['/api', '/api/x\\.%2e\\%2E.', false],
      ['https://api.test', 'https://api.test.other.test/x', false],
      ['https://api.test', 'https://api.test@other.test/x', false],
    ];
    for (const [apiUrl, url, carries] of cases) {
      it(`${carries ? 'sends it to' : 'keeps it from'} ${url} under ${apiUrl}`, async () => {
        (await browser.signedIn(grant(1), { apiUrl })).get(url);
        expect(last().token).toBe(carries ? 'a1' : null);
      });
    }

    it('resolves relative URLs against the base element', async () => {
      const base = document.head.insertBefore(
        Object.assign(document.createElement('base'), { href: '/shop/' }),
        document.head.firstChild,
      );
      const tab = await browser.signedIn(grant(1), { apiUrl: '/shop/api' });
      tab.get('api/x');
      base.remove();
      expect(last().token).toBe('a1');
    });

    it('sends it to no generated URL outside apiUrl', async () => {
      const tab = await browser.signedIn();
      const piece = fc.constantFrom(
        '/',
        '//',
        '\\',
        '..',
        '.',
        '%2e',
        'api',
        '/api',
        '/api/',
        'x',
        '@',
        ':',
        '?',
        '#',
        '\t',
        ' ',
        'http:',
        'blob:',
        'other.test',
        origin,
        host,
      );
      let carried = 0;
      fc.assert(
        fc.property(
          fc.oneof(
            fc.array(piece, { maxLength: 7 }).map((parts) => parts.join('')),
            fc.webUrl(),
            fc.string({ unit: 'binary' }),
          ),
          (url) => {
            tab.http.get(url).subscribe().unsubscribe();
            if (!last().token) return true;
            carried++;
            const link = Object.assign(document.createElement('a'), { href: url });
            return link.origin === origin && link.pathname.split('/')[1] === 'api';
          },
        ),
        runs,
      );
      expect(carried).toBeGreaterThan(0);
    });
  });

  it('sends a request bare when signed out, and lets its 401 pass', async () => {
    const tab = await browser.open();
    const result = tab.get();
    expect(last().request.headers.keys()).toEqual([]);
    await last().reply(401);
    expect([result.error.status, browser.network.all.length, tab.events]).toEqual([401, 1, []]);
  });

  it('holds a request during the restore, then sends it with the stored token', async () => {
    await browser.signedIn();
    browser.start().get();
    expect(browser.network.sent('/data')).toEqual([]);
    await settle();
    expect(last().token).toBe('a1');
  });

  for (const when of ['before', 'after']) {
    it(`gives no later sign-in's token to a caller held ${when} the record was read`, async () => {
      const other = await browser.signedIn();
      browser.clock.jump(200_000);
      const tab = browser.start();
      if (when === 'after') await settle();
      tab.get();
      const token = tab.auth.getAccessToken();
      await settle();
      await other.login(grant(7));
      await settle();
      expect([browser.network.one('/data').token, await token]).toEqual([null, null]);
      expect(await tab.auth.getAccessToken()).toBe('a7');
    });
  }

  for (const [name, options, token] of [
    ['skipAuth()', () => ({ context: skipAuth() }), null],
    ["the caller's own header", () => ({ headers: { authorization: 'Bearer mine' } }), 'mine'],
  ] as const) {
    for (const sleptMs of [0, 200_000]) {
      it(`leaves a request with ${name} alone after ${sleptMs} ms, and its 401 too`, async () => {
        const tab = await browser.signedIn();
        browser.clock.jump(sleptMs);
        const result = tab.get('/api/data', options());
        expect(last().token).toBe(token);
        await last().reply(401);
        expect([result.error.status, browser.network.sent(REFRESH), tab.auth.status()]).toEqual([
          401,
          [],
          'signed-in',
        ]);
      });
    }
  }

  it("leaves the caller's own header alone on a request made during the restore", async () => {
    await browser.signedIn();
    browser.start().get('/api/data', { headers: { Authorization: 'Bearer mine' } });
    await settle();
    expect(last().token).toBe('mine');
  });

  it('still sends the token when the caller sets another of the contract’s headers', async () => {
    const authorize = ({ accessToken }) => ({
      'X-Tenant': 'north',
      Authorization: `Bearer ${accessToken}`,
    });
    (await browser.signedIn(grant(1), { contract: { authorize } })).get('/api/data', {
      headers: { 'X-Tenant': 'south' },
    });
    expect([last().token, last().request.headers.get('X-Tenant')]).toEqual(['a1', 'south']);
  });

  for (const contract of [{}, { classify: () => null }]) {
    it(`passes progress and cancellation on at once, with ${Object.keys(contract).length} overrides`, async () => {
      const tab = await browser.signedIn(grant(1), { contract });
      const seen: number[] = [];
      const subscription = tab.http
        .get('/api/data', { observe: 'events', reportProgress: true })
        .subscribe(({ type }) => seen.push(type));
      last().subscriber.next({ type: HttpEventType.DownloadProgress, loaded: 1 });
      expect(seen).toEqual([HttpEventType.Sent, HttpEventType.DownloadProgress]);
      subscription.unsubscribe();
      expect(last().cancelled).toBeTrue();
    });
  }

  it('reads no storage and decodes no JWT for a request with a good token', async () => {
    const tab = await browser.signedIn();
    browser.storeFault = jasmine.createSpy();
    spyOn(window, 'atob');
    let completed = false;
    tab.http.get('/api/data').subscribe({ complete: () => (completed = true) });
    const replied = last().reply(200, {});
    expect(completed).toBeTrue();
    await replied;
    expect(browser.storeFault).not.toHaveBeenCalled();
    expect(atob).not.toHaveBeenCalled();
  });

  it('serves httpResource, which a refresh does not reload', async () => {
    const tab = await browser.signedIn();
    const resource = httpResource(() => '/api/data', { injector: tab.injector });
    TestBed.tick();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/data').reply(200, { ok: true });
    TestBed.tick();
    expect([resource.value(), browser.network.sent('/data').length]).toEqual([{ ok: true }, 2]);
  });

  it('gives a retry further up the token of that moment', async () => {
    const tab = await browser.signedIn(
      grant(1),
      {},
      [],
      [(request, next) => next(request).pipe(retry(1)), authInterceptor],
    );
    tab.get();
    track(tab.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.network.one('/data').reply(500);
    expect(last().token).toBe('a2');
  });

  it('lets no retry further up send a request as the next user', async () => {
    const tab = await browser.signedIn(
      grant(1),
      {},
      [],
      [(request, next) => next(request).pipe(retry(1)), authInterceptor],
    );
    const outcome = tab.get();
    await tab.login(grant(7));
    await browser.network.one('/data').reply(500);
    expect([outcome.error.status, browser.network.sent('/data').length]).toEqual([401, 1]);
  });

  it("gives the last user's page no token while the next user is being restored", async () => {
    const config = { contract: { profile: () => ({ url: '/me' }) } };
    await browser.signedIn();
    const tab = await browser.open(config);
    await browser.network.one('/me').reply(200, { id: 'first' });
    await browser.tabs[0].login(grant(7));
    await settle();
    const [outcome, token] = [tab.get(), tab.auth.getAccessToken()];
    await browser.network.one('/me').reply(200, { id: 'second' });
    expect([outcome.error.status, await token, tab.auth.userId()]).toEqual([401, null, 'second']);
  });

  it("passes on another interceptor's own error", async () => {
    const fault = new Error('offline cache miss');
    const tab = await browser.open({}, [], [authInterceptor, () => throwError(() => fault)]);
    const login = track(tab.auth.login({}));
    await tab.auth.setSession({ accessToken: 'a1' });
    const result = tab.get();
    await settle();
    expect([result.error, login.error.code]).toEqual([fault, 'unavailable']);
  });

  it('keeps a request with a token out of the transfer cache', async () => {
    (
      await browser.signedIn(grant(1), {
        contract: { authorize: ({ accessToken }) => ({ token: accessToken }) },
      })
    ).get();
    expect(browser.network.all.map(({ request }) => request.transferCache)).toEqual([false, false]);
  });

  for (const [name, authorize] of [
    ['a header', ({ accessToken }) => ({ Authorization: `Bearer ${accessToken}` })],
    ['a cookie', () => ({})],
  ] as const) {
    it(`handles a lazy HttpClient's request once, with the token in ${name}`, async () => {
      const tab = await browser.signedIn(grant(1), { contract: { authorize } });
      const lazy = createEnvironmentInjector(
        [provideHttpClient(withInterceptors([authInterceptor]), withRequestsMadeViaParent())],
        tab.injector,
      );
      const own = new HttpContextToken(() => '');
      const result = track(
        firstValueFrom(
          lazy.get(HttpClient).get('/api/data', { context: new HttpContext().set(own, 'kept') }),
        ),
      );
      expect(last().request.headers.getAll('Authorization')).toEqual(
        name === 'a header' ? ['Bearer a1'] : null,
      );
      expect(last().request.context.get(own)).toBe('kept');
      await last().reply(401);
      await browser.network.one(REFRESH).reply(200, grant(2));
      await browser.network.one('/data').reply(401);
      expect(result.error).toBeInstanceOf(HttpErrorResponse);
      expect(browser.network.sent(REFRESH).length).toBe(1);
    });
  }

  it('lets an app interceptor inject AuthService and see the auth calls', async () => {
    const seen: string[] = [];
    @Injectable()
    class Tracing {
      readonly auth = inject(AuthService);
      intercept(request, next) {
        seen.push(`${request.url} ${this.auth.isAuthenticated()}`);
        return next.handle(request);
      }
    }
    const providers = [
      provideAuth({ apiUrl: '/api', storage: 'memory' }),
      provideHttpClient(withInterceptorsFromDi(), withInterceptors([authInterceptor])),
      { provide: HTTP_INTERCEPTORS, useClass: Tracing, multi: true },
      { provide: HttpBackend, useValue: browser.network },
    ];
    await browser
      .adopt(createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector)))
      .login();
    expect([seen, warnings()]).toEqual([[`/api${LOGIN} false`], '']);
  });

  it("asks the app's own authorize for each request", async () => {
    let nonce = 0;
    const authorize = () => ({ 'X-Nonce': `${++nonce}` });
    const tab = await browser.signedIn(grant(1), { contract: { authorize } });
    tab.get();
    tab.get();
    const sent = browser.network.sent('/data').map(({ request }) => request.headers.get('X-Nonce'));
    expect(sent).toEqual(['1', '2']);
  });

  it("keeps one request's headers from the next", async () => {
    const tab = await browser.signedIn();
    for (const headers of [{}, { 'X-Own': '1' }, {}]) tab.get('/api/data', { headers });
    expect(browser.network.sent('/data').map(({ request }) => request.headers.keys())).toEqual([
      ['Authorization'],
      ['X-Own', 'Authorization'],
      ['Authorization'],
    ]);
  });
});
