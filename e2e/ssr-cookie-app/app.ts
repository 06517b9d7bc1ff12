// An app with a cookie session, which the server renders for its visitor.
import {
  HttpClient,
  httpResource,
  provideHttpClient,
  withFetch,
  withInterceptors,
} from '@angular/common/http';
import {
  ApplicationRef,
  Component,
  Injectable,
  PendingTasks,
  inject,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import {
  provideClientHydration,
  withHttpTransferCacheOptions,
  withNoHttpTransferCache,
} from '@angular/platform-browser';
import { RouterOutlet, provideRouter } from '@angular/router';
import {
  AuthService,
  HasRole,
  authGuard,
  authInterceptor,
  guestGuard,
  injectAuthFetch,
  provideAuth,
  roleGuard,
  skipAuth,
  withCookieSession,
  withUserInitializer,
} from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';

@Injectable({ providedIn: 'root' })
class Menu {
  private readonly http = inject(HttpClient);
  readonly text = signal('');
  load = async () =>
    this.text.set(JSON.stringify(await firstValueFrom(this.http.get('/api/notes?menu'))));
}

@Component({
  selector: 'app-root',
  imports: [RouterOutlet, HasRole],
  template: `
    <p id="who">{{ auth.userId() ?? auth.status() }}</p>
    <p *hasRole="'admin'">For admins</p>
    <nav>{{ menu.text() }}</nav>
    <button (click)="auth.logout()">Log out</button>
    <button (click)="save()">Save</button>
    <router-outlet />
  `,
})
export class App {
  readonly auth = inject(AuthService);
  readonly menu = inject(Menu);
  private readonly http = inject(HttpClient);

  constructor() {
    Object.assign(globalThis.window ?? {}, {
      started: Promise.resolve(true),
      stable: inject(ApplicationRef).whenStable(),
    });
  }

  save() {
    this.http.post('/api/notes', {}).subscribe({ error: () => undefined });
  }
}

@Component({
  selector: 'app-notes',
  template: '<h1>Notes</h1><p id="data">{{ notes() }}</p>',
})
class Notes {
  readonly notes = toSignal(inject(HttpClient).get<string>('/api/notes'));
}

@Component({ selector: 'app-users', template: '<h1>Users</h1><p>{{ users.value() }}</p>' })
class Users {
  readonly users = httpResource.text(() => '/api/users');
}

/** Makes each kind of request once. */
@Component({ selector: 'app-calls', template: '<h1>Calls</h1>' })
class Calls {
  constructor() {
    const [http, authFetch] = [inject(HttpClient), injectAuthFetch()];
    const get = (url: string, options = {}) =>
      firstValueFrom(http.get(url, options)).catch(() => null);
    void inject(PendingTasks).run(async () => {
      await get('/api/new-cookie');
      await Promise.all([
        get('/api/notes?fresh', { transferCache: false }),
        get('/api/notes?skipped', { context: skipAuth() }),
        get('/api/notes?omitted', { credentials: 'omit' }),
        get('/api/public'),
        get('/second/notes'),
        get('/api/moved-out'),
        authFetch('/api/notes?by-fetch'),
      ]);
    });
  }
}

/** Uses each of the transfer cache's options. */
@Component({
  selector: 'app-cached',
  template: `<p id="data">{{ kept()?.headers?.get('X-Total') }} in all, {{ resource.value() }}</p>`,
})
class Cached {
  private readonly http = inject(HttpClient);
  readonly kept = toSignal(this.http.get('/api/notes?kept', { observe: 'response' }));
  readonly resource = httpResource.text(() => '/api/notes?resource');

  constructor() {
    this.http.get('/api/notes?private').subscribe();
    const fetched = injectAuthFetch()('/api/notes?by-fetch').then((reply) => reply.json());
    void inject(PendingTasks).run(() => fetched);
    Object.assign(globalThis.window ?? {}, { fetched });
  }
}

@Component({ selector: 'app-login', template: '<h1>Login</h1>' })
class Login {}

export const providers = [
  provideZonelessChangeDetection(),
  provideClientHydration(
    globalThis.process?.env['CACHE'] === 'off'
      ? withNoHttpTransferCache()
      : withHttpTransferCacheOptions({
          includeHeaders: ['X-Total'],
          filter: ({ url }) => !url.endsWith('?private'),
        }),
  ),
  provideAuth(
    {
      apiUrl: ['/api', '/second'],
      skipUrls: ['/api/public'],
      paths: { profile: '/user' },
      timeoutMs: Number(globalThis.process?.env['TIMEOUT_MS'] ?? 10_000),
    },
    withCookieSession({ csrf: null }),
    withUserInitializer(() => inject(Menu).load()),
  ),
  provideHttpClient(withInterceptors([authInterceptor]), withFetch()),
  provideRouter([
    { path: '', children: [] },
    { path: 'login', component: Login, canActivate: [guestGuard] },
    { path: 'notes', component: Notes, canActivate: [authGuard] },
    { path: 'calls', component: Calls, canActivate: [authGuard] },
    { path: 'cached', component: Cached, canActivate: [authGuard] },
    { path: 'users', component: Users, canMatch: [roleGuard('admin')] },
  ]),
];
