import { untracked } from '@angular/core';
import {
  EventType,
  NavigationCancellationCode,
  type NavigationExtras,
  type Router,
} from '@angular/router';
import type { Subscription } from 'rxjs';
import { IN_PLACE } from '../../core';

/** A navigation of the app's own. */
export interface Wanted {
  url: string;
  state: NavigationExtras['state'];
  /** It was under way before the router was held. */
  isLastUsers: boolean;
}

/** Notes where the app wants to go, and builds no page for it. */
export class HeldRouter {
  readonly #router: Router;
  readonly #holding: Subscription;
  #wanted?: Wanted;

  constructor(router: Router) {
    this.#router = router;
    this.#note({ isLastUsers: true });
    this.#holding = router.events.subscribe((event) => {
      const isRefused =
        event.type === EventType.NavigationCancel &&
        event.code === NavigationCancellationCode.GuardRejected;
      // Such as a route whose guard logs out.
      if (isRefused) this.#wanted = undefined;
      if (event.type !== EventType.NavigationStart) return;
      // The library restarts a navigation whose page it has closed. Its guards have yet to decide.
      if (this.#wanted?.isLastUsers && this.#wanted.url === event.url) return;
      this.#note({ isLastUsers: false });
      untracked(router.currentNavigation)?.abort();
    });
  }

  get wanted(): Wanted | undefined {
    return this.#wanted;
  }

  /** Lets the router go where it would have gone. */
  release(exitUrl?: string): void {
    this.#holding.unsubscribe();
    const wanted = this.#wanted?.isLastUsers && exitUrl ? undefined : this.#wanted;
    const { url = exitUrl, state } = wanted ?? {};
    if (url) this.#router.navigateByUrl(url, { ...IN_PLACE, state }).catch(() => false);
  }

  #note({ isLastUsers }: Pick<Wanted, 'isLastUsers'>): void {
    const { extractedUrl, extras } = untracked(this.#router.currentNavigation) ?? {};
    if (!extractedUrl || extras === IN_PLACE) return;
    this.#wanted = {
      url: `${extractedUrl}`,
      state: isLastUsers ? undefined : extras?.state,
      isLastUsers,
    };
  }
}
