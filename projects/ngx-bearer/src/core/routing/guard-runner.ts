import { Injectable, inject, untracked } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  EventType,
  type GuardResult,
  NavigationCancellationCode,
  RedirectCommand,
  type Route,
  Router,
  type RouterStateSnapshot,
  type UrlSegment,
  type UrlTree,
} from '@angular/router';
import type { Rule } from '../access/rule';
import { SETTINGS } from '../config/settings';
import { SESSION_VIEW, injectGuardWait } from '../hooks';
import { Page } from '../platform/page';
import type { AuthService } from '../session/auth-service';
import { CurrentUser } from '../session/current-user';
import { TokenSource } from '../session/token-source';
import { pathOf } from './app-url';
import { type GuestPageExit, OpenPage } from './open-page';

/** Decides on a URL: true to let in, false to refuse, or where to go instead. */
export type Check = (url: string) => boolean | UrlTree;

/** Whom a guard is for. */
export interface Audience {
  kind: 'guest' | 'user' | 'role' | 'permission';
  rule?: Rule;
  guestPage?: GuestPageExit;
  /** Whether the signed-in user is one of them. Default: any is. */
  admits?(auth: AuthService): boolean;
}

declare const ngServerMode: boolean | undefined;

/** Runs a guard's check once it is known who is signed in, and breaks loops of redirects. */
@Injectable({ providedIn: 'root' })
export class GuardRunner {
  readonly #router = inject(Router);
  readonly #user = inject(CurrentUser);
  readonly #view = inject(SESSION_VIEW);
  readonly #tokens = inject(TokenSource);
  readonly #settings = inject(SETTINGS);
  readonly #openPage = inject(OpenPage);
  readonly #wait = injectGuardWait();
  /** The paths that the current chain of redirects has left, with the navigation that left each. */
  readonly #left = new Map<string, number | undefined>();

  constructor() {
    this.#router.events.subscribe((event) => {
      const ended =
        event.type === EventType.NavigationCancel
          ? event.code !== NavigationCancellationCode.Redirect
          : [
              EventType.NavigationEnd,
              EventType.NavigationError,
              EventType.NavigationSkipped,
            ].includes(event.type);
      if (ngDevMode && event.type === EventType.NavigationError && this.#left.size)
        warnOfDeadEnd(event.url);
      if (ended) this.#left.clear();
    });
  }

  /** Call it in an injection context. */
  async run(
    check: Check,
    route: Route | ActivatedRouteSnapshot,
    target: UrlSegment[] | RouterStateSnapshot,
    audience: Audience,
  ): Promise<GuardResult> {
    const { guestPage } = audience;
    // `canMatch` gets segments, the other two the whole target.
    const state = Array.isArray(target) ? undefined : target;
    const navigation = untracked(this.#router.currentNavigation);
    const url = state?.url ?? `${navigation?.extractedUrl ?? '/'}`;
    const admissions = this.#openPage.pending;
    if ((typeof ngServerMode === 'undefined' || ngServerMode) && !inject(Page).document) {
      // Only `provideServerAuth` can end the restore here.
      await this.#tokens.whenUserKnown();
      if (this.#view.now.phase === 'restoring') return !!guestPage || renderBlank(this.#router);
    }
    await this.#tokens.whenUserKnown();
    await this.#wait();
    this.#view.beforeGuard?.(url);

    const result = check(url);
    const config = state ? (route as ActivatedRouteSnapshot).routeConfig : (route as Route);
    if (result === true && config) {
      const recheck = (open: string): UrlTree | undefined => {
        const again = check(open);
        if (again === true) return undefined;
        // Matching the same URL again finds the route that now fits.
        return again || this.#router.parseUrl(state ? this.#settings.forbiddenUrl() : open);
      };
      const stage = state ? 'activate' : 'match';
      admissions.push({
        route: config,
        stage,
        guestPage,
        generation: this.#user.generation,
        recheck,
      });
    }
    return typeof result === 'boolean' || !this.#isLoop(url, result, navigation?.id)
      ? result
      : false;
  }

  #isLoop(url: string, redirect: UrlTree, navigationId?: number): boolean {
    const path = pathOf(url);
    const wasLeftBefore = (this.#left.get(path) ?? navigationId) !== navigationId;
    this.#left.set(path, navigationId);
    const isLoop = wasLeftBefore || pathOf(`${redirect}`) === path;
    if (ngDevMode && isLoop) warnOfDeadEnd(`${redirect}`);
    return isLoop;
  }
}

function warnOfDeadEnd(url: string): void {
  console.warn(
    `ngx-bearer: a guard redirected to ${pathOf(url)}, which opens no page. Add that route, or set loginUrl, homeUrl or forbiddenUrl to one that the user may open.`,
  );
}

const BLANK_PATH = 'ngx-bearer-restoring';

/**
 * The server can't know who is asking. A redirect would lose the URL and a refusal would be a 404,
 * so it renders the app's shell under the same URL, and the browser runs the guard.
 */
export function renderBlank(router: Router): RedirectCommand {
  router.resetConfig([{ path: BLANK_PATH, children: [] }, ...router.config]);
  return new RedirectCommand(router.parseUrl(BLANK_PATH), { skipLocationChange: true });
}
