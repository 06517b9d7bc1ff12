import {
  HttpBackend,
  HttpClient,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
  withInterceptorsFromDi,
} from '@angular/common/http';
import { type ApplicationConfig, importProvidersFrom } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { JwtModule } from '@auth0/angular-jwt';
import { AuthService, authInterceptor, provideAuth } from 'ngx-bearer';
import { of } from 'rxjs';

const REQUESTS = 10_000;
const ROUNDS = 15;
const token = `e30.${btoa(JSON.stringify({ sub: 'editor', roles: ['editor'], exp: 4e9 }))}.c2ln`;

const handWritten = (read: () => string | null): ApplicationConfig['providers'] => {
  const interceptor: HttpInterceptorFn = (request, next) =>
    next(request.clone({ setHeaders: { Authorization: `Bearer ${read()}` } }));
  return [provideHttpClient(withInterceptors([interceptor]))];
};

/** Microseconds per request, in each of several rounds that take turns. */
export async function perRequest(options: {
  headers?: Record<string, string>;
}): Promise<Record<string, number[]>> {
  localStorage.setItem('token', token);
  const fromStorage = () => localStorage.getItem('token');
  const setUps = {
    'hand-written, token in a variable': handWritten(() => token),
    'hand-written, token in localStorage': handWritten(fromStorage),
    'ngx-bearer': [
      provideAuth({ apiUrl: '/api' }),
      provideHttpClient(withInterceptors([authInterceptor])),
    ],
    '@auth0/angular-jwt': [
      importProvidersFrom(
        JwtModule.forRoot({ config: { tokenGetter: fromStorage, skipWhenExpired: true } }),
      ),
      provideHttpClient(withInterceptorsFromDi()),
    ],
  };

  let carried = 0;
  const handle = ({ headers }: HttpRequest<unknown>) => {
    if (headers.get('Authorization')) carried++;
    return of(new HttpResponse({ body: 'ok' }));
  };
  const clients = new Map<string, HttpClient>();
  for (const [name, providers] of Object.entries(setUps)) {
    const { injector } = await createApplication({
      providers: [providers, { provide: HttpBackend, useValue: { handle } }],
    });
    await injector.get(AuthService, null)?.setSession({ accessToken: token });
    clients.set(name, injector.get(HttpClient));
  }

  const times: Record<string, number[]> = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, http] of clients) {
      await new Promise((resolve) => setTimeout(resolve));
      carried = 0;
      const start = performance.now();
      await new Promise<void>((resolve) => {
        let left = REQUESTS;
        for (let index = 0; index < REQUESTS; index++)
          http.get(`/api/notes/${round}-${index}`, options).subscribe(() => --left || resolve());
      });
      (times[name] ??= []).push(((performance.now() - start) * 1000) / REQUESTS);
      if (carried !== REQUESTS) throw new Error(`${name} sent the token ${carried} times.`);
    }
  }
  return times;
}
