import { Injectable, effect, inject, untracked } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  EventType,
  type GuardResult,
  NavigationCancellationCode,
  type Route,
  Router,
  type RouterStateSnapshot,
  type UrlSegment,
  type UrlTree,
} from '@angular/router';
import type { Rule } from '../access/rule';
import { SETTINGS } from '../config/settings';
import { Page } from '../platform/page';
import { AuthService, CurrentUser, SESSION_VIEW, TokenSource } from '../session';
import { pathOf } from './app-url';
import { openRoutes, rebuildPage } from './rebuild-page';
import { renderBlank } from './render-blank';

/** Decides on a URL: true to let in, false to refuse, or where to go instead. */
export type Check = (url: string) => boolean | UrlTree;

/** Whom a guard is for. */
export type Audience =
  { kind: 'guest' | 'user'; rule?: never } | { kind: 'role' | 'permission'; rule: Rule };

/** What a route's guards checked when they last ran. */
interface Checks {
  navigation?: number;
  list: ((url: string) => true | UrlTree)[];
}

declare const ngServerMode: boolean | undefined;

/** Runs the guards' checks, breaks redirect loops, and checks the open page again on a change. */
@Injectable({ providedIn: 'root' })
export class GuardRunner {
  readonly #router = inject(Router);
  readonly #auth = inject(AuthService);
  readonly #user = inject(CurrentUser);
  readonly #view = inject(SESSION_VIEW);
  readonly #tokens = inject(TokenSource);
  readonly #settings = inject(SETTINGS);
  readonly #onServer = !inject(Page).document;
  /** Kept apart, since a parent route is matched on each navigation but activated only once. */
  readonly #matched = new WeakMap<Route, Checks>();
  readonly #activated = new WeakMap<Route, Checks>();
  /** The routes that want a signed-in user. */
  readonly #guarded = new WeakSet<Route>();
  /** The paths that the current chain of redirects has left, with the navigation that left each. */
  readonly #left = new Map<string, number | undefined>();
  /** The page and the access that were last checked. Once each: leaving may be vetoed. */
  #checked?: string;
  /** The number of the user whom the open page was built for. */
  #builtFor?: number;

  constructor() {
    const auth = this.#auth;
    this.#router.events.subscribe((event) => {
      const ended =
        event.type === EventType.NavigationCancel
          ? event.code !== NavigationCancellationCode.Redirect
          : [
              EventType.NavigationEnd,
              EventType.NavigationError,
              EventType.NavigationSkipped,
            ].includes(event.type);
      if (ended) this.#left.clear();
    });
    effect(() => {
      const access = JSON.stringify([
        this.#router.url,
        auth.status(),
        auth.roles(),
        auth.permissions(),
        this.#user.generation(),
      ]);
      // A navigation under way may lead to a public page, so it is left to finish.
      if (
        auth.status() === 'restoring' ||
        this.#router.currentNavigation() ||
        access === this.#checked
      )
        return;
      this.#checked = access;
      untracked(() => this.#recheck());
    });
  }

  isGuardedPageOpen(): boolean {
    return openRoutes(this.#router).some((route) => this.#guarded.has(route));
  }

  async run(
    check: Check,
    route: Route | ActivatedRouteSnapshot,
    target: UrlSegment[] | RouterStateSnapshot,
    audience: Audience,
  ): Promise<GuardResult> {
    const forGuests = audience.kind === 'guest';
    // `canMatch` gets segments, the other two the whole target.
    const state = Array.isArray(target) ? undefined : target;
    const navigation = untracked(this.#router.currentNavigation);
    const url = state?.url ?? `${navigation?.extractedUrl ?? '/'}`;
    if (
      (typeof ngServerMode === 'undefined' || ngServerMode) &&
      this.#onServer &&
      !this.#auth.isAuthenticated()
    ) {
      return forGuests || renderBlank(this.#router);
    }
    await this.#tokens.settled();
    this.#view.beforeGuard?.(url);
    if (!this.isGuardedPageOpen()) this.#builtFor = this.#user.generation();

    const config = state ? (route as ActivatedRouteSnapshot).routeConfig : (route as Route);
    if (config) {
      if (!forGuests) this.#guarded.add(config);
      const checks = state ? this.#activated : this.#matched;
      const known = checks.get(config);
      const list = known?.navigation === navigation?.id ? (known?.list ?? []) : [];
      list.push((open) => {
        const result = check(open);
        // Matching the same URL again finds the route that now fits; activating it again does nothing.
        return result === false
          ? this.#router.parseUrl(state ? this.#settings.forbiddenUrl : open)
          : result;
      });
      checks.set(config, { navigation: navigation?.id, list });
    }

    const result = check(url);
    if (typeof result === 'boolean') return result;
    const path = pathOf(url);
    const loops =
      pathOf(`${result}`) === path || (this.#left.get(path) ?? navigation?.id) !== navigation?.id;
    this.#left.set(path, navigation?.id);
    return !loops && result;
  }

  /** Builds the open page anew for another user, and leaves it if a guard would now refuse it. */
  #recheck(): void {
    const router = this.#router;
    const options = { replaceUrl: true, onSameUrlNavigation: 'reload' } as const;
    const goHome = (): Promise<boolean> => router.navigateByUrl(this.#settings.homeUrl, options);
    const isAnothers = this.#builtFor !== this.#user.generation() && this.isGuardedPageOpen();
    if (isAnothers && this.#auth.isAuthenticated()) {
      void rebuildPage(router, goHome);
      return;
    }
    const refusal = openRoutes(router)
      .flatMap((route) => [this.#matched, this.#activated].map((checks) => checks.get(route)))
      .flatMap((checks) => checks?.list ?? [])
      .map((check) => check(router.url))
      .find((result) => result !== true);
    if (refusal) router.navigateByUrl(refusal, options).catch(goHome);
  }
}
