import {
  HTTP_INTERCEPTORS,
  HttpResponse,
  provideHttpClient,
  withInterceptorsFromDi,
} from '@angular/common/http';
import { EnvironmentInjector, createEnvironmentInjector, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthInterceptor, authInterceptor, isAuthCall, standardContract } from 'ngx-bearer';
import { EMPTY, catchError, map, of, throwError } from 'rxjs';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const onError = (handle) => (request, next) => next(request).pipe(catchError(handle));
const prefix = (request, next) =>
  next(request.clone({ url: `https://api.test/${request.url.replace(/^\//, '')}` }));

const HABITS = {
  'its body': onError((error) => throwError(() => error.error)),
  'an Error': onError(() => throwError(() => new Error('Oops'))),
  'a string': onError(() => throwError(() => 'Oops')),
  nothing: onError(() => EMPTY),
  'a success': onError(() => of(new HttpResponse({ body: '{}' }))),
};

describe("among an app's own interceptors", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  for (const [name, habit] of Object.entries(HABITS)) {
    it(`the server's "no" counts when one before ours turns it into ${name}`, async () => {
      const tab = await browser.signedIn(grant(1), {}, [], [habit, authInterceptor]);
      const error = await tab.loginError(401, { message: 'Wrong password' });
      expect([error.code, error.serverMessage]).toEqual(['rejected', 'Wrong password']);
      tab.get();
      await browser.network.one('/data').reply(401);
      await browser.network.one(REFRESH).reply(401);
      expect([tab.events, warnings()]).toEqual([['signed-out:rejected'], '']);
    });
  }

  it('a success is read as they left it, or as it came if they threw', async () => {
    const unwrap = (request, next) =>
      next(request).pipe(
        map((event: any) => {
          if (!event.body) return event;
          const { payload } = JSON.parse(event.body);
          if (!payload) throw new Error('No payload');
          return event.clone({ body: payload });
        }),
      );
    const classify = ({ body }) => (body.failed ? ('unauthenticated' as const) : null);
    const tab = await browser.signedIn(
      { payload: grant(1) },
      { contract: { classify } },
      [],
      [unwrap, authInterceptor],
    );
    expect(await tab.auth.getAccessToken()).toBe('a1');
    expect((await tab.loginError(200, { failed: true })).code).toBe('rejected');
  });

  it('dev mode names an error interceptor after ours, once, and does not blame CORS', async () => {
    const tab = await browser.signedIn(grant(1), {}, [], [authInterceptor, HABITS['its body']]);
    for (const path of ['/api/a', '/api/b']) {
      tab.get(path);
      await browser.network.one(path).reply(401, { message: 'No' });
    }
    expect(warnings().match(/401 starts no refresh\. List authInterceptor last/g)?.length).toBe(1);
    const { message } = await tab.loginError(401, { message: 'No' });
    expect(message).toContain('List authInterceptor last');
    expect(message).not.toContain('CORS');
  });

  it('dev mode names one after ours that puts the base URL in front', async () => {
    const tab = await browser.open({ apiUrl: 'https://api.test' }, [], [authInterceptor, prefix]);
    tab.get('/notes');
    await browser.network.one('/notes').reply(401);
    expect(warnings()).toMatch(/put the base URL in front.*List authInterceptor last/);
  });

  for (const order of [
    [prefix, authInterceptor],
    [authInterceptor, prefix],
  ]) {
    it(`an error names the URL that was called, without its query (ours at ${order.indexOf(authInterceptor)})`, async () => {
      const contract = { login: ({ password }) => ({ url: `/auth/login?p=${password}` }) };
      const tab = await browser.open({ apiUrl: 'https://api.test', contract }, [], order);
      const login = track(tab.auth.login({ password: 'secret' }));
      await browser.network.open()[0].reply(0);
      expect(login.error.message).toMatch(
        /went to https:..api.test.https:..api.test.auth.login\. .*isAuthCall/,
      );
      expect(login.error.message).not.toContain('secret');
    });
  }

  for (const contract of [{}, { classify: (reply) => standardContract.classify(reply) }]) {
    it(`a plain object with a status is read like any reply, with ${Object.keys(contract).length} overrides`, async () => {
      const tab = await browser.signedIn(grant(1), { contract });
      const failWith = (path: string, error: object) => (
        browser.network.one(path).subscriber.error(error),
        settle()
      );
      const login = track(tab.auth.login({}));
      await failWith('/login', { status: 422, error: { errors: { email: ['is taken'] } } });
      expect([login.error.code, login.error.reply.body]).toEqual([
        'rejected',
        { errors: { email: ['is taken'] } },
      ]);
      const outcome = tab.get();
      await failWith('/data', { status: 401 });
      await browser.network.one(REFRESH).reply(200, grant(2));
      await failWith('/data', { status: 422, error: 'No', reason: 'own' });
      expect([outcome.error, warnings()]).toEqual([
        jasmine.objectContaining({ status: 422, error: 'No', reason: 'own' }),
        '',
      ]);
    });
  }

  it('a request that was held, and our own calls, reach the backend in an injection context', async () => {
    await browser.signedIn();
    const contexts: unknown[] = [];
    browser.network.onRequest = () => contexts.push(inject(EnvironmentInjector));
    const tab = browser.start();
    tab.get();
    track(tab.auth.refresh());
    await settle();
    expect(contexts.map((context) => context === tab.injector)).toEqual([true, true]);
  });

  it('isAuthCall tells our calls from the rest', async () => {
    const seen: string[] = [];
    const note = (request, next) => (
      seen.push(`${request.url} ${isAuthCall(request)}`),
      next(request)
    );
    const tab = await browser.signedIn(grant(1), {}, [], [note, authInterceptor]);
    tab.get();
    await browser.clock.advance(75_000);
    tab.auth.logout();
    await settle();
    expect(seen).toEqual([
      '/api/auth/login true',
      '/api/data false',
      `/api${REFRESH} true`,
      `/api${LOGOUT} true`,
    ]);
  });

  it('AuthInterceptor does the same as a class', async () => {
    const [auth, , backend] = browser.providers();
    const tab = browser.adopt(
      createEnvironmentInjector(
        [
          auth,
          provideHttpClient(withInterceptorsFromDi()),
          backend,
          { provide: HTTP_INTERCEPTORS, useClass: AuthInterceptor, multi: true },
        ],
        TestBed.inject(EnvironmentInjector),
      ),
    );
    await tab.login();
    tab.get();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect([browser.network.one('/data').token, warnings()]).toEqual(['a2', '']);
  });

  describe('with an XSRF cookie', () => {
    const setCookie = (value: string) =>
      (document.cookie = `XSRF-TOKEN=${value};path=/;max-age=${value ? 60 : 0}`);
    afterEach(() => setCookie(''));

    for (const before of ['old', '']) {
      it(`a request that waited or is replayed has the value that replaced "${before}"`, async () => {
        setCookie(before);
        const tab = await browser.signedIn();
        tab.http.post('/api/replayed', {}).subscribe();
        await browser.network.one('/replayed').reply(401);
        browser.clock.jump(100_000);
        tab.http.post('/api/waited', {}).subscribe();
        await settle();
        setCookie('new');
        await browser.network.one(REFRESH).reply(200, grant(2));
        expect(
          browser.network.open().map(({ request }) => request.headers.get('X-XSRF-TOKEN')),
        ).toEqual(['new', 'new']);
      });
    }

    it('another origin is not told it', async () => {
      const tab = await browser.signedIn(grant(1), { apiUrl: 'https://api.test' });
      tab.http.post('https://api.test/data', {}).subscribe();
      await browser.network.one('/data').reply(401);
      setCookie('new');
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(browser.network.one('/data').request.headers.has('X-XSRF-TOKEN')).toBe(false);
    });
  });

  for (const body of [{ errors: { email: 'Taken' } }, 'Try later']) {
    it(`one before ours sees ${JSON.stringify(body)} in a failed call as HttpClient gives it`, async () => {
      const seen: unknown[] = [];
      const note = onError(
        (error) => (seen.push([error.status, error.error]), throwError(() => error)),
      );
      const tab = await browser.signedIn(grant(1), {}, [], [note, authInterceptor]);
      const outcome = track(tab.auth.updateWith({ url: '/user' }));
      await settle();
      await browser.network.one('/user').reply(400, body);
      await tab.loginError(422, body);
      expect([seen, outcome.error.reply.body]).toEqual([
        [
          [400, body],
          [422, body],
        ],
        body,
      ]);
    });
  }
});
