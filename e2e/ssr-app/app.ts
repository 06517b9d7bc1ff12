import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import {
  ApplicationRef,
  Component,
  inject,
  provideZoneChangeDetection,
  signal,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { provideClientHydration } from '@angular/platform-browser';
import { RouterOutlet, provideRouter } from '@angular/router';
import {
  AuthService,
  authGuard,
  authInterceptor,
  guestGuard,
  provideAuth,
  roleGuard,
  withIdleTimeout,
} from 'ngx-bearer';
import { accessToken } from '../../src/dialects/access-token/contract';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: `<p id="status">{{ auth.status() }}</p>
    <p id="stable">{{ stable() }}</p>
    <button (click)="auth.logout()">Log out</button>
    <router-outlet />`,
})
export class App {
  readonly auth = inject(AuthService);
  readonly stable = signal(false);

  constructor() {
    const app = inject(ApplicationRef);
    if (typeof window !== 'undefined') void app.whenStable().then(() => this.stable.set(true));
  }
}

@Component({ selector: 'app-home', template: '<h1>Home</h1><p>{{ news()?.length }} items</p>' })
class Home {
  readonly news = toSignal(inject(HttpClient).get<string[]>('/api/news'));
}

@Component({
  selector: 'app-notes',
  template: '<h1>Notes</h1><p>{{ notes()?.length }} notes</p><p>{{ name() }}</p>',
})
class Notes {
  private readonly auth = inject<AuthService<any>>(AuthService);
  /** Throws if it is asked after the user has gone. */
  readonly name = () => this.auth.user().username;
  readonly notes = toSignal(inject(HttpClient).get<string[]>('/api/notes'));
}

@Component({
  selector: 'app-login',
  template: `<h1>Login</h1>
    <button (click)="auth.login({ username: 'editor', password: 'editor' })">Sign in</button>`,
})
class Login {
  readonly auth = inject(AuthService);
}

/** One build has zone.js and XHR, the other no zone and fetch. */
const zoned = 'Zone' in globalThis;

export const providers = [
  zoned ? provideZoneChangeDetection() : [],
  provideClientHydration(),
  // This dialect has a header of its own, which Angular's transfer cache does not know to skip.
  provideAuth({ apiUrl: '/api', contract: accessToken }, withIdleTimeout({ afterMs: 600_000 })),
  provideHttpClient(withInterceptors([authInterceptor]), ...(zoned ? [] : [withFetch()])),
  provideRouter([
    { path: '', component: Home },
    { path: 'login', component: Login, canActivate: [guestGuard] },
    { path: 'client', component: Notes, canActivate: [authGuard] },
    { path: 'activate', component: Notes, canActivate: [authGuard] },
    { path: 'match', component: Notes, canMatch: [roleGuard('editor')] },
  ]),
];
