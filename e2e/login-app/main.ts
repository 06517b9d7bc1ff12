// An app under a <base href>, for cookie sessions and external logins. A test sets `window.setup`.
import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Component, InjectionToken, effect, inject, runInInjectionContext } from '@angular/core';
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
  standardContract,
  withCookieSession,
  withExternalLogin,
  withLegacySession,
  withReauthentication,
  withReloadOnUserChange,
  injectLogin,
} from 'ngx-bearer';
import * as presets from 'ngx-bearer/contracts';
import { firstValueFrom } from 'rxjs';
import { Login as GeneratedLogin } from '../../tmp/pages/login/login';
import { EXTERNAL_LOGINS } from './providers';

const MODULES = {
  '@angular/core': { InjectionToken, effect, inject },
  'ngx-bearer': { AuthService, injectAuthFetch, standardContract },
};
const { loadSample } = window as any;
const {
  config,
  cookiePreset,
  tokenPreset,
  external = 'token',
  provider = external,
  hash,
  useFetch,
  presetOptions,
  legacyKeys,
  generatedPage,
  reload,
} = (window as any).setup;
const preset = (name: string) => (presets as any)[name](presetOptions);
/** The exports of a sample of the manual, which a test has bundled. */
const sample = loadSample?.((name: 'ngx-bearer') => MODULES[name]);

@Component({
  selector: 'app-root',
  imports: [RouterOutlet, GeneratedLogin],
  template: '<main><router-outlet /> @if (auth.isLocked()) { <app-login /> }</main>',
})
class Root {
  readonly auth = inject(AuthService);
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
  readonly owner =
    this.user?.username ??
    this.user?.email ??
    this.user?.sub ??
    this.user?.login ??
    this.user?.name;
}

const routes = [
  { path: 'login', component: generatedPage ? GeneratedLogin : Login, canActivate: [guestGuard] },
  { path: 'notes', component: Notes, canActivate: [authGuard] },
  { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
  { path: '', children: [] },
];

const started = bootstrapApplication(Root, {
  providers: [
    provideAuth(
      {
        ...config,
        ...(tokenPreset && { contract: preset(tokenPreset) }),
        ...(sample?.contract && { contract: sample.contract }),
      },
      withExternalLogin(EXTERNAL_LOGINS[external]),
      ...(generatedPage ? [withReauthentication()] : []),
      ...(reload ? [withReloadOnUserChange()] : []),
      ...(legacyKeys ? [withLegacySession(legacyKeys)] : []),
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
  const authFetch = components[0].instance.fetch;
  const inContext = (task: () => unknown) => runInInjectionContext(injector, task);
  return {
    auth,
    events,
    sample,
    injector,
    login: inContext(injectLogin),
    external: injector.get(ExternalLogin),
    inContext,
    send,
    authFetch,
    get: (path: string) => send('GET', path),
  };
});
Object.assign(window, { started });
