// A new app runs these under Vitest.
import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import {
  AuthService,
  authInterceptor,
  injectAuthFetch,
  injectLogin,
  provideAuth,
  withCookieSession,
} from 'ngx-bearer';
import { cookieSessionDialect, createMockAuthServer } from 'ngx-bearer/msw';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';
import { firstValueFrom } from 'rxjs';
import { afterEach, expect, it, vi } from 'vitest';

const set = (...providers: any[]) => TestBed.configureTestingModule({ providers });
afterEach(() => void vi.unstubAllGlobals());

it('takes a login through its step, and locks the page', async () => {
  set(provideAuthTesting({ user: null }));
  const [kit, auth] = [TestBed.inject(AuthTestingController), TestBed.inject(AuthService)];
  const login = TestBed.runInInjectionContext(injectLogin);
  kit.askForCode('123456');
  await login.submit({ username: 'editor' });
  await login.answer({ code: '000000' });
  expect(login.error()?.reason).toBe('wrong-code');
  expect(await login.answer({ code: '123 456' })).toBe(true);
  kit.lock();
  expect(auth.isLocked()).toBe(true);
});

it('reads a refusal in a download', async () => {
  const classify = ({ body }: any) => (body?.code === 403 ? ('forbidden' as const) : null);
  set(
    provideHttpClient(withInterceptors([authInterceptor])),
    provideHttpClientTesting(),
    provideAuthTesting({}, { contract: { classify } }),
  );
  const download = firstValueFrom(
    TestBed.inject(HttpClient).get('/api/file', { responseType: 'blob' }),
  );
  TestBed.inject(HttpTestingController)
    .expectOne('/api/file')
    .flush(new Blob(['{"code":403}']));
  await expect(download).rejects.toMatchObject({ status: 403 });
});

it("gives fetch the token where there is no Request, as in Jest's jsdom", async () => {
  const fetch = vi.fn<(...given: any[]) => unknown>(async () => ({
    ok: true,
    status: 200,
    headers: new Headers(),
  }));
  for (const [name, value] of Object.entries({
    fetch,
    Request: undefined,
    ReadableStream: undefined,
  }))
    vi.stubGlobal(name, value);
  set(provideAuthTesting());
  const response = await TestBed.runInInjectionContext(injectAuthFetch)('/api/notes', {
    method: 'POST',
    body: '{}',
  });
  expect(response.status).toBe(200);
  expect(fetch.mock.calls[0][1].headers).toEqual([['Authorization', 'Bearer test-token']]);
});

it("signs in to the mock's cookie session", async () => {
  const server = createMockAuthServer({ apiUrl: '/api', dialect: cookieSessionDialect() });
  const notes = http.post(
    '/api/notes',
    server.protect(({ caller }) => HttpResponse.json(caller.username)),
  );
  const interceptor = setupServer(...server.handlers, notes);
  interceptor.listen();
  set(
    provideAuth({ apiUrl: '/api' }, withCookieSession()),
    provideHttpClient(withFetch(), withInterceptors([authInterceptor])),
  );
  const auth = TestBed.inject(AuthService);
  await auth.ready();
  await auth.login({ username: 'editor', password: 'editor' });
  expect(await firstValueFrom(TestBed.inject(HttpClient).post('/api/notes', {}))).toBe('editor');
  interceptor.close();
});
