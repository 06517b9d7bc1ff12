import {
  EnvironmentInjector,
  ErrorHandler,
  InjectionToken,
  inject,
  runInInjectionContext,
} from '@angular/core';
import {
  type Observable,
  Subject,
  defer,
  from,
  isObservable,
  lastValueFrom,
  takeUntil,
} from 'rxjs';
import {
  type AuthFeature,
  CurrentUser,
  GUARD_WAIT,
  ON_START,
  SESSION_VIEW,
  SETTINGS,
  Timers,
  demand,
  viewChanges,
} from '../../core';
import { newRoutesFollower } from './new-routes';

const LOADERS = /* @__PURE__ */ new InjectionToken<(() => unknown)[]>(
  ngDevMode ? 'UserInitializers' : '',
);

/**
 * Runs a function once for each user: at a restore, a sign-in and a change of user. Guards wait up
 * to `timeoutMs` for its promise, or for its Observable to complete. A failure goes to the
 * `ErrorHandler`, and signs nobody out.
 *
 * @param load - Runs in an injection context. It may add routes.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/api' }, withUserInitializer(() => inject(Menu).load()))
 * ```
 */
export function withUserInitializer(load: () => unknown): AuthFeature {
  if (ngDevMode) {
    demand(
      typeof load === 'function',
      'call withUserInitializer with a function, as in withUserInitializer(() => inject(Menu).load()).',
    );
  }
  return {
    providers: [
      { provide: LOADERS, useValue: load, multi: true },
      { provide: GUARD_WAIT, useFactory: runForEachUser },
      { provide: ON_START, useExisting: GUARD_WAIT, multi: true },
    ],
  };
}

/** Returns a function that gives the current user's loading. */
function runForEachUser(): () => Promise<unknown> | undefined {
  const loaders = inject(LOADERS);
  const injector = inject(EnvironmentInjector);
  const { timeoutMs } = inject(SETTINGS);
  const timers = inject(Timers);
  const view = inject(SESSION_VIEW);
  const user = inject(CurrentUser);
  const followNewRoutes = newRoutesFollower();
  let current: { generation: number; loading: Promise<unknown>; end$: Subject<void> } | undefined;

  const start = (generation: number): void => {
    const end$ = new Subject<void>();
    const run = (load: () => unknown): Promise<unknown> => {
      const result$ = defer(() => toObservable(runInInjectionContext(injector, load)));
      return lastValueFrom(result$.pipe(takeUntil(end$)), { defaultValue: null }).catch(
        (error: unknown) => injector.get(ErrorHandler, null)?.handleError(error),
      );
    };
    const loadAll = async (): Promise<unknown> =>
      current?.end$ === end$ && !injector.destroyed ? Promise.all(loaders.map(run)) : null;
    // Not at once, since `AuthService` may still be under construction.
    const loaded = Promise.resolve().then(() => followNewRoutes(loadAll));
    current = { generation, loading: timers.sleep(timeoutMs, loaded), end$ };
  };

  viewChanges().subscribe(() => {
    const { phase } = view.state();
    const generation = phase === 'signed-in' ? user.generation : undefined;
    if (phase === 'restoring' || generation === current?.generation) return;
    current?.end$.next();
    current = undefined;
    if (generation !== undefined) start(generation);
  });
  return () => current?.loading;
}

function toObservable(result: unknown): Observable<unknown> {
  return isObservable(result) ? result : from(Promise.resolve(result));
}
