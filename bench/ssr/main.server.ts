// One guarded page with one request, rendered with the library or with hand-written code.
import {
  HttpClient,
  type HttpInterceptorFn,
  httpResource,
  provideHttpClient,
  withFetch,
  withInterceptors,
} from '@angular/common/http';
import { Component, REQUEST, inject } from '@angular/core';
import {
  type BootstrapContext,
  bootstrapApplication,
  provideClientHydration,
} from '@angular/platform-browser';
import { type CanActivateFn, RouterOutlet, provideRouter } from '@angular/router';
import { RenderMode, provideServerRendering, withRoutes } from '@angular/ssr';
import {
  authGuard,
  authInterceptor,
  provideAuth,
  provideServerAuth,
  withCookieSession,
} from 'ngx-bearer';
import { map } from 'rxjs';

const apiOrigin = process.env['API_URL'] ?? 'http://127.0.0.1';

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class App {}

@Component({ selector: 'app-notes', template: '{{ notes.value() }}' })
class Notes {
  readonly notes = httpResource.text(() => '/api/notes');
}

/** Answers with the size of the heap. */
@Component({ selector: 'app-heap', template: 'heap {{ kib }}' })
class Heap {
  readonly kib = (globalThis.gc?.(), Math.round(process.memoryUsage().heapUsed / 1024));
}

const forwardCookie: HttpInterceptorFn = (request, next) =>
  next(
    request.clone({
      url: apiOrigin + request.url,
      setHeaders: { Cookie: inject(REQUEST)?.headers.get('Cookie') ?? '' },
    }),
  );
const askWhoAmI: CanActivateFn = () => inject(HttpClient).get('/api/user').pipe(map(Boolean));

const isOurs = process.env['SET_UP'] === 'ngx-bearer';
const providers = [
  isOurs
    ? [
        provideAuth({ apiUrl: '/api', paths: { profile: '/user' } }, withCookieSession()),
        provideServerAuth({ apiOrigin }),
      ]
    : [],
  provideHttpClient(withFetch(), withInterceptors([isOurs ? authInterceptor : forwardCookie])),
  provideRouter([
    { path: 'notes', component: Notes, canActivate: [isOurs ? authGuard : askWhoAmI] },
    { path: 'heap', component: Heap },
  ]),
  provideClientHydration(),
  provideServerRendering(withRoutes([{ path: '**', renderMode: RenderMode.Server }])),
];

export default (context: BootstrapContext) => bootstrapApplication(App, { providers }, context);
