// An app that keeps all it can of a user. Its set-up comes from the URL, so a reload keeps it.
import { HttpClient, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Component, DestroyRef, Injectable, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  BaseRouteReuseStrategy,
  RouteReuseStrategy,
  Router,
  RouterOutlet,
  provideRouter,
  withHashLocation,
} from '@angular/router';
import {
  AuthService,
  authGuard,
  authInterceptor,
  guestGuard,
  isAuthCall,
  onUserLeft,
  provideAuth,
  withCookieSession,
  withReauthentication,
  withReloadOnUserChange,
} from 'ngx-bearer';
import { EMPTY, Subject, catchError, concatMap, interval, retry, takeUntil, timer } from 'rxjs';

const { apiUrl, cookieSession, cure, lock, logoutDelayMs } = JSON.parse(
  new URLSearchParams(location.search).get('setup')!,
);
document.querySelector('base')!.href = location.pathname + location.search;
const EVERY_MS = 40;

@Injectable({ providedIn: 'root' })
class Store {
  private readonly http = inject(HttpClient);
  private readonly left$ = new Subject<void>();
  readonly owners = signal<string[]>([]);

  constructor() {
    if (cure !== 'onUserLeft') return;
    onUserLeft(() => {
      this.left$.next();
      this.owners.set([]);
      document.querySelector('dialog')?.remove();
    });
  }

  save(source: string, owner: string, path = '/drafts') {
    return this.http.post(`${apiUrl}${path}?source=${source}&owner=${owner}`, { title: owner });
  }

  autosave(source: string, owner: string) {
    return interval(EVERY_MS).pipe(
      concatMap(() => this.save(source, owner).pipe(catchError(() => EMPTY))),
    );
  }

  /** Starts what outlives a page: a root store, a timer, a retry and a dialog. */
  start(owner: string) {
    this.owners.update((owners) => [...owners, owner]);
    this.autosave('timer', owner).pipe(takeUntil(this.left$)).subscribe();
    this.save('retry', owner, '/missing')
      .pipe(retry({ delay: EVERY_MS }), takeUntil(this.left$))
      .subscribe();
    const dialog = document.body.appendChild(document.createElement('dialog'));
    dialog.textContent = `Dialog of ${owner}`;
    dialog.showModal();
  }
}

@Component({ template: '<h1>Draft of {{ owner }}</h1><input aria-label="Text" />' })
class Draft {
  readonly owner = inject<AuthService<any>>(AuthService).user().username;

  constructor() {
    inject(Store)
      .autosave('page', this.owner)
      .pipe(takeUntilDestroyed(inject(DestroyRef)))
      .subscribe();
  }
}

@Component({ template: '<h1>Sign in</h1><p>Reason: {{ auth.signOutReason() }}</p>' })
class Login {
  readonly auth = inject(AuthService);
}

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<p>Store: {{ store.owners() }}</p><router-outlet />',
})
class Shell {
  readonly store = inject(Store);
}

class KeepDraft extends BaseRouteReuseStrategy {
  private kept: any = null;
  override shouldDetach = (route: any) => route.routeConfig?.path === 'draft';
  override store = (_: any, handle: any) => void (this.kept = handle);
  override shouldAttach = (route: any) => this.shouldDetach(route) && !!this.kept;
  override retrieve = (route: any) => (this.shouldDetach(route) ? this.kept : null);
}

const slowLogout = (request: any, next: any): any =>
  logoutDelayMs && isAuthCall(request) && request.url.endsWith('/logout')
    ? timer(logoutDelayMs).pipe(concatMap(() => next(request)))
    : next(request);
const features = [
  cookieSession && withCookieSession(),
  cure === 'reload' && withReloadOnUserChange(),
  lock && withReauthentication(),
].filter(Boolean);
const routes = [
  { path: 'draft', component: Draft, canActivate: [authGuard] },
  { path: 'list', canActivate: [authGuard], children: [] },
  { path: 'login', component: Login, canActivate: [guestGuard] },
  { path: '**', children: [] },
];

const started = bootstrapApplication(Shell, {
  providers: [
    provideAuth({ apiUrl }, ...features),
    provideHttpClient(withFetch(), withInterceptors([slowLogout, authInterceptor])),
    provideRouter(routes, withHashLocation()),
    { provide: RouteReuseStrategy, useClass: KeepDraft },
  ],
}).then(async ({ injector }) => {
  const auth = injector.get(AuthService);
  await auth.ready();
  return {
    auth,
    router: injector.get(Router),
    store: injector.get(Store),
    http: injector.get(HttpClient),
  };
});
Object.assign(window, { started });
