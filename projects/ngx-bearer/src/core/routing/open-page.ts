import {
  ErrorHandler,
  Injectable,
  computed,
  effect,
  inject,
  signal,
  untracked,
} from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  EventType,
  type Route,
  Router,
  type UrlTree,
} from '@angular/router';
import { take } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { SESSION_VIEW, injectGuardWait } from '../hooks';
import { CurrentUser } from '../session/current-user';
import { PageCloser } from './page-closer';

/** How a signed-in user leaves a page for guests. */
export interface GuestPageExit {
  /** Reactive: whether to ask the guard again now. */
  isDue(): boolean;
  leave(exit: UrlTree): void;
}

/** One guard's "yes" to one route. */
export interface Admission {
  route: Route;
  /** A parent route is matched on each navigation, but activated only once. */
  stage: 'match' | 'activate';
  /** Absent unless the page is for guests. Any other page is closed at once. */
  guestPage?: GuestPageExit;
  /** The user whom it was given to. */
  generation: number;
  /** Asks again. Gives where to go instead, if the answer is now "no". */
  recheck(url: string): UrlTree | undefined;
}

/** Where to go, because a guard no longer admits the open page. */
interface Exit extends Admission {
  url: UrlTree;
}

export const IN_PLACE = { replaceUrl: true, onSameUrlNavigation: 'reload' } as const;

/**
 * Knows what the open page was admitted under, and sees to it that the page is gone when that no
 * longer holds: at a sign-out, a lost right or a change of user.
 */
@Injectable({ providedIn: 'root' })
export class OpenPage {
  readonly #settings = inject(SETTINGS);
  readonly #router = inject(Router);
  readonly #view = inject(SESSION_VIEW);
  readonly #user = inject(CurrentUser);
  readonly #closer = inject(PageCloser);
  readonly #wait = injectGuardWait();
  /** Those of the open page. */
  readonly admissions = signal<Admission[]>([]);
  /** Those of the navigation under way. They count only if it succeeds. */
  #pending: Admission[] = [];
  #generation = this.#user.generation;
  /** What the navigation under way at the last sign-out was for. A restart keeps this object. */
  #loadingAtSignOut?: UrlTree;

  /** The first guard of the open page that now says "no". */
  readonly exit = computed((): Exit | undefined => {
    if (this.#view.state().phase === 'restoring') return undefined;
    for (const admission of this.admissions()) {
      const url = (admission.guestPage?.isDue() ?? true) && admission.recheck(this.#router.url);
      if (url) return { ...admission, url };
    }
    return undefined;
  });

  constructor() {
    this.#router.events.subscribe(({ type }) => {
      if (type === EventType.NavigationStart) this.#pending = [];
      if (type === EventType.NavigationEnd) this.#takePending();
    });
    // At once: all that the last user's page sends from now on would go as the new user.
    this.#view.events$.subscribe(({ type }) =>
      untracked(() => {
        if (type === 'signed-out') {
          this.#loadingAtSignOut = this.#router.currentNavigation()?.extractedUrl;
          this.#user.closePage(() => this.#closer.closeKeptPages());
        }
        this.#closeIfAnothers();
      }),
    );
    const errors = inject(ErrorHandler);
    effect(() => {
      try {
        this.#leaveIfDue();
      } catch (error) {
        // A rule that throws must not stop the change detection.
        untracked(() => errors.handleError(error));
      }
    });
  }

  /** Where a guard of the current navigation notes its "yes". */
  get pending(): Admission[] {
    return this.#pending;
  }

  /** Whether this page was open, or on its way, when its user signed out. */
  isLastUsers(url: string): boolean {
    const router = this.#router;
    const loading = untracked(router.currentNavigation)?.extractedUrl ?? null;
    return url === router.url || loading === this.#loadingAtSignOut;
  }

  #takePending(): void {
    const fresh = this.#pending;
    const isRenewed = ({ route, stage }: Admission): boolean =>
      stage === 'match' || fresh.some((each) => each.route === route && each.stage === stage);
    const older = untracked(this.admissions).filter((admission) => !isRenewed(admission));
    this.#keep([...older, ...fresh]);
    // The user may have changed while the page was loading.
    untracked(() => this.#closeIfAnothers());
  }

  /** Keeps those that are about the open page, parents first. */
  #keep(admissions: Admission[]): void {
    const of = ({ routeConfig }: ActivatedRouteSnapshot): Admission[] =>
      admissions.filter(({ route }) => route === routeConfig);
    this.admissions.set(this.#openRoutes().flatMap(of));
  }

  #closeIfAnothers(): void {
    if (!this.#user.session()) return;
    const generation = this.#user.generation;
    const wasAnother = this.#generation && this.#generation !== generation;
    const isAnothers = this.admissions().some(
      (admission) => !admission.guestPage && admission.generation !== generation,
    );
    this.#generation = generation;
    if (!wasAnother && !isAnothers) return;
    this.#user.closePage(() => {
      if (wasAnother) this.#closer.closeKeptPages();
      if (isAnothers) this.#leave(this.#openRoutes(), this.#router.url);
    });
  }

  /** Runs again whenever a signal changes that a guard has read. */
  #leaveIfDue(): void {
    const exit = this.exit();
    if (!exit) return;
    const { route, guestPage, url } = exit;
    const open = this.#openRoutes().filter(({ routeConfig }) => routeConfig === route);
    untracked(() => (guestPage ? guestPage.leave(url) : this.#leave(open, url)));
  }

  #leave(routes: ActivatedRouteSnapshot[], exit: UrlTree | string): void {
    this.#closer.close(routes);
    this.#keep(this.admissions());
    void this.#navigateAway(exit);
  }

  /** Tries one way after another, until a page opens. */
  async #navigateAway(exit: UrlTree | string): Promise<void> {
    const router = this.#router;
    const { homeUrl, loginUrl } = this.#settings;
    const closed = router.routerState;
    // The app's own listeners may navigate, or set the new user's routes.
    await this.#wait();
    const underWay = router.currentNavigation();
    // Restart this navigation: it may be waiting for the destroyed page's `canDeactivate`.
    if (underWay?.finalUrl) {
      const { extractedUrl, extras } = underWay;
      await router
        .navigateByUrl(extractedUrl, { ...extras, onSameUrlNavigation: 'reload' })
        .catch(() => false);
    }
    for (const url of [() => exit, homeUrl, () => loginUrl]) {
      while (router.currentNavigation()) await nextEventOf(router);
      if (router.routerState !== closed) return;
      await router.navigateByUrl(url(), IN_PLACE).catch(() => false);
    }
  }

  #openRoutes(parent = this.#router.routerState.snapshot.root): ActivatedRouteSnapshot[] {
    return parent.children.flatMap((route) => [route, ...this.#openRoutes(route)]);
  }
}

export function nextEventOf(router: Router): Promise<unknown> {
  return new Promise((resolve) => router.events.pipe(take(1)).subscribe(resolve));
}
