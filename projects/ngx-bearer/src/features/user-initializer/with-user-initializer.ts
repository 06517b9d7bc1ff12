import {
  EnvironmentInjector,
  ErrorHandler,
  InjectionToken,
  type Injector,
  type ProviderToken,
  inject,
  runInInjectionContext,
} from '@angular/core';
import {
  type Observable,
  Subject,
  defer,
  filter,
  from,
  isObservable,
  lastValueFrom,
  takeUntil,
} from 'rxjs';
import {
  type AuthFeature,
  FOR_ONE_USER,
  GUARD_WAIT,
  ON_START,
  SESSION_VIEW,
  SETTINGS,
  Timers,
  demand,
  viewChanges,
} from '../../core';
import { NewRoutes } from './new-routes';

const LOADERS = /* @__PURE__ */ new InjectionToken<(() => unknown)[]>(
  ngDevMode ? 'UserInitializers' : '',
);

/** One for the app, however many initializers it has. */
const LOADING = /* @__PURE__ */ new InjectionToken(ngDevMode ? 'UserLoading' : '');

/**
 * Runs a function once for each user: at a restore, a sign-in and a change of user. Guards wait up
 * to `timeoutMs` for its promise, or for its Observable to complete. A failure goes to the
 * `ErrorHandler`, signs nobody out, and is tried again at the next guarded navigation.
 *
 * @param load - Runs in an injection context. It may add routes. `onUserLeft` inside it is for that one user.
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
      { provide: LOADING, useFactory: runForEachUser },
      { provide: GUARD_WAIT, useExisting: LOADING, multi: true },
      { provide: ON_START, useExisting: LOADING, multi: true },
    ],
  };
}

type Load = () => unknown;

/** One user's loading. */
interface Loading {
  generation: number;
  end$: Subject<void>;
  done?: Promise<unknown>;
  failed: Load[];
  /** The navigation in which the last of those failed. */
  failedIn?: number;
}

/** Returns a function that gives the current user's loading. */
function runForEachUser(): () => Promise<unknown> | undefined {
  const loaders = inject(LOADERS);
  const injector = inject(EnvironmentInjector);
  const { timeoutMs } = inject(SETTINGS);
  const timers = inject(Timers);
  const view = inject(SESSION_VIEW);
  const routes = new NewRoutes();
  const runs$ = new Subject<Load>();
  let current: Loading | undefined;

  const run = (load: Load, own: Loading): Promise<unknown> => {
    runs$.next(load);
    const context = forOneUser(injector, runs$.pipe(filter((each) => each === load)));
    const result$ = defer(() => toObservable(runInInjectionContext(context, load)));
    return lastValueFrom(result$.pipe(takeUntil(own.end$)), { defaultValue: null }).catch(
      (error: unknown) => {
        own.failed.push(load);
        own.failedIn = routes.navigations;
        injector.get(ErrorHandler, null)?.handleError(error);
      },
    );
  };
  const start = (loads: Load[], own: Loading): void => {
    const loadAll = async (): Promise<unknown> =>
      current === own && !injector.destroyed
        ? Promise.all(loads.map((load) => run(load, own)))
        : null;
    // Not at once, since `AuthService` may still be under construction.
    const loaded = Promise.resolve().then(() => routes.follow(loadAll));
    own.done = timers.sleep(timeoutMs, Promise.all([own.done, loaded]));
  };

  viewChanges().subscribe(() => {
    const { phase, user } = view.now;
    const generation = phase === 'signed-in' ? user.generation : undefined;
    if (phase === 'restoring' || generation === current?.generation) return;
    current?.end$.next();
    current =
      generation === undefined ? undefined : { generation, end$: new Subject(), failed: [] };
    if (current) start(loaders, current);
  });
  return () => {
    if (current?.failed.length && current.failedIn !== routes.navigations) {
      routes.noteNavigation();
      start(current.failed.splice(0), current);
    }
    return current?.done;
  };
}

/** The root injector, but for one token. A service that it creates meanwhile does not see that. */
function forOneUser(root: Injector, runAgain$: Observable<unknown>): Injector {
  const get = (token: ProviderToken<unknown>, ...rest: []): unknown =>
    token === FOR_ONE_USER ? runAgain$ : root.get(token, ...rest);
  return { get } as Injector;
}

function toObservable(result: unknown): Observable<unknown> {
  return isObservable(result) ? result : from(Promise.resolve(result));
}
