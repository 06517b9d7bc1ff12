import { Injectable, inject } from '@angular/core';
import { Router, type RouterState, type UrlTree } from '@angular/router';
import { SETTINGS } from '../config/settings';
import { injectGuardWait } from '../hooks';
import { AuthService } from '../session/auth-service';
import { CurrentUser } from '../session/current-user';
import { returnUrlIn } from './app-url';
import { GuardRunner } from './guard-runner';
import type { AuthGuard } from './guards';
import { type GuestPageExit, IN_PLACE, nextEventOf } from './open-page';

/** For the login page: sends a signed-in user on to the `returnUrl`, or to `homeUrl`. */
export const guestGuard: AuthGuard = (route, target) => {
  const auth = inject(AuthService);
  const router = inject(Router);
  const { homeUrl } = inject(SETTINGS);
  return inject(GuardRunner).run(
    (url) => {
      if (!auth.isAuthenticated()) return true;
      const returnUrl: unknown = router.parseUrl(url).queryParams['returnUrl'];
      return returnUrlIn(router, returnUrl, url) ?? router.parseUrl(homeUrl());
    },
    route,
    target,
    { kind: 'guest', guestPage: inject(GuestPage) },
  );
};

/** A page for guests shows nothing private, so it stays until the next is there, and may veto that. */
@Injectable({ providedIn: 'root' })
class GuestPage implements GuestPageExit {
  readonly #settings = inject(SETTINGS);
  readonly #router = inject(Router);
  readonly #user = inject(CurrentUser);
  readonly #wait = injectGuardWait();
  /** The page that this user was last asked to leave. Its `canDeactivate` is asked once. */
  #asked?: RouterState;

  isDue(): boolean {
    if (!this.#user.session()) this.#asked = undefined;
    // A navigation under way will take the user off the page by itself.
    return !this.#router.currentNavigation() && this.#asked !== this.#router.routerState;
  }

  async leave(exit: UrlTree): Promise<void> {
    const router = this.#router;
    const page = (this.#asked = router.routerState);
    await this.#wait();
    while (router.currentNavigation()) await nextEventOf(router);
    if (router.routerState !== page) return;
    await router
      .navigateByUrl(exit, IN_PLACE)
      .catch(() => router.navigateByUrl(this.#settings.homeUrl(), IN_PLACE));
  }
}
