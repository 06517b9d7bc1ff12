import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { Component, InjectionToken, afterNextRender, inject } from '@angular/core';
import { bootstrapApplication, createApplication } from '@angular/platform-browser';
import { RouterOutlet, provideRouter } from '@angular/router';
import {
  AuthService,
  authGuard,
  authInterceptor,
  provideAuth,
  withCookieSession,
} from 'ngx-bearer';
import { map } from 'rxjs';

const RENDERED = new InjectionToken<() => void>('rendered');

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class App {}

@Component({ selector: 'app-page', template: 'Guarded' })
class Page {
  constructor() {
    afterNextRender(inject(RENDERED));
  }
}

export async function storeSessions(): Promise<void> {
  localStorage.setItem('token', 'a1');
  const { injector } = await createApplication({ providers: [provideAuth({ apiUrl: '/api' })] });
  await injector.get(AuthService).setSession({ accessToken: 'a1', expiresIn: 1800 });
}

/** The least that any guard must do to get at a session in IndexedDB. */
function readIndexedDb(): Promise<boolean> {
  return new Promise((resolve) => {
    const opening = indexedDB.open('ngx-bearer');
    opening.onsuccess = () => {
      const reading = opening.result.transaction('sessions').objectStore('sessions').get('default');
      reading.onsuccess = () => resolve(!!reading.result);
    };
  });
}

/** Each starts its work, and gives the app's providers and its guard. */
const SET_UPS = {
  localStorage: () => ({ providers: [], guard: () => !!localStorage.getItem('token') }),
  IndexedDB() {
    const isSignedIn = readIndexedDb();
    return { providers: [], guard: () => isSignedIn };
  },
  'ngx-bearer': () => ({ providers: [provideAuth({ apiUrl: '/api' })], guard: authGuard }),
  'hand-written who-am-I': () => ({
    providers: [provideHttpClient()],
    guard: () => inject(HttpClient).get('/api/auth/me').pipe(map(Boolean)),
  }),
  withCookieSession: () => ({
    providers: [
      provideAuth({ apiUrl: '/api', storageKey: 'cookie' }, withCookieSession()),
      provideHttpClient(withInterceptors([authInterceptor])),
    ],
    guard: authGuard,
  }),
};

/** Milliseconds from bootstrap until the guarded page has rendered. */
export function firstPage(name: keyof typeof SET_UPS): Promise<number> {
  document.body.append(document.createElement('app-root'));
  const start = performance.now();
  const { providers, guard } = SET_UPS[name]();
  return new Promise((resolve) => {
    void bootstrapApplication(App, {
      providers: [
        providers,
        provideRouter([{ path: '', component: Page, canActivate: [guard] }]),
        { provide: RENDERED, useValue: () => resolve(performance.now() - start) },
      ],
    });
  });
}
