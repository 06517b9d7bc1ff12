// An app under a <base href>, for cookie sessions and external logins. A test sets `window.setup`.
import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { RouterOutlet, provideRouter, withHashLocation } from '@angular/router';
import {
  AuthService,
  ExternalLogin,
  authGuard,
  authInterceptor,
  callbackGuard,
  guestGuard,
  injectAuthFetch,
  provideAuth,
  withCookieSession,
  withExternalLogin,
} from 'ngx-bearer';
import * as presets from 'ngx-bearer/contracts';
import { firstValueFrom } from 'rxjs';
import { EXTERNAL_LOGINS } from './providers';

const {
  config,
  cookiePreset,
  tokenPreset,
  external = 'token',
  provider = external,
  hash,
  useFetch,
} = (window as any).setup;
const preset = (name: string) => (presets as any)[name]();

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class Root {
  readonly fetch = injectAuthFetch();
}

@Component({
  template: `
    <h1>Sign in</h1>
    <button (click)="external.start(provider)">Use the provider</button>
    <output>{{ external.error()?.code }} {{ external.error()?.serverMessage }}</output>
  `,
})
class Login {
  readonly external = inject(ExternalLogin);
  readonly provider = provider;
}

@Component({ template: '<h1>Notes of {{ owner }}</h1>' })
class Notes {
  private readonly user = inject<AuthService<any>>(AuthService).user();
  readonly owner = this.user.username ?? this.user.email ?? this.user.sub;
}

const routes = [
  { path: 'login', component: Login, canActivate: [guestGuard] },
  { path: 'notes', component: Notes, canActivate: [authGuard] },
  { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
  { path: '', children: [] },
];

const started = bootstrapApplication(Root, {
  providers: [
    provideAuth(
      { ...config, ...(tokenPreset && { contract: preset(tokenPreset) }) },
      withExternalLogin(EXTERNAL_LOGINS[external]),
      ...(cookiePreset ? [withCookieSession(preset(cookiePreset))] : []),
    ),
    provideHttpClient(withInterceptors([authInterceptor]), ...(useFetch ? [withFetch()] : [])),
    provideRouter(routes, ...(hash ? [withHashLocation()] : [])),
  ],
}).then(async ({ injector, components }) => {
  const auth = injector.get(AuthService);
  const events: string[] = [];
  auth.events$.subscribe((event) =>
    events.push('reason' in event ? `${event.type}:${event.reason}` : event.type),
  );
  await auth.ready();
  const base = config.apiUrl.replace(/\/$/, '');
  /** Resolves with the status that the caller sees. */
  const send = (method: string, path: string) =>
    firstValueFrom(
      injector
        .get(HttpClient)
        .request(method, base + path, { observe: 'response', body: method === 'GET' ? null : {} }),
    )
      .catch((error) => error)
      .then(({ status }) => status);
  const fetch = (path: string, init: RequestInit) =>
    components[0].instance.fetch(base + path, init);
  return { auth, events, send, fetch, get: (path: string) => send('GET', path) };
});
Object.assign(window, { started });
