import { type Signal, computed, inject, signal, untracked } from '@angular/core';
import { Observable, Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { SESSION_VIEW } from '../hooks';
import { Page } from '../platform/page';
import { SessionState } from './session-state';
import { NOBODY } from './shown-user';
import { shownIn } from './tab-state';

/** Who the app sees as signed in, and whether that has become somebody else. */
export class CurrentUser {
  readonly #contract = inject(SETTINGS).contract;
  readonly #view = inject(SESSION_VIEW);
  readonly #isClosingPage = signal(false);

  readonly session = computed(() => shownIn(this.#view.state()));
  readonly principal = computed(() => this.#view.state().user.principal());
  /** What runs now may be the last user's code, and gets no token. */
  readonly isClosingPage: Signal<boolean> = this.#isClosingPage;

  /**
   * Emits when a user leaves: at a sign-out for any reason, when a lock is given up, and when another
   * takes their place. It comes before the app's events, and a request that a listener starts fails.
   */
  readonly left$ = new Subject<void>();

  constructor() {
    /** The generation of the user who is here, or 0. */
    let present = 0;
    viewChanges().subscribe(() => {
      const { phase } = this.#view.now;
      if (phase === 'restoring') return;
      const before = present;
      present = phase === 'signed-in' ? this.generation : 0;
      if (before && before !== present) this.closePage(() => this.left$.next());
    });
  }

  get generation(): number {
    return this.#view.now.user.generation;
  }

  /** Destroys what was built for the last user, in such a way that it can't act as this one. */
  closePage(destroy: () => void): void {
    this.#isClosingPage.set(true);
    try {
      destroy();
    } finally {
      this.#isClosingPage.set(false);
    }
  }

  /**
   * For work that starts now. The returned function says whether its user has been replaced since.
   * A guest's work may go on under whoever signs in.
   */
  watchForAnother(): () => boolean {
    if (untracked(this.isClosingPage)) return () => true;
    const state = this.#view.now;
    const hasOwner = state.phase === 'restoring' ? state.wasSignedIn : state.phase === 'signed-in';
    const { generation } = state.user;
    return () => !!hasOwner && generation !== this.generation;
  }

  /** False for a guest, and for a user whose profile is missing or can't be read. */
  isKnown(): boolean {
    return this.principal() !== NOBODY && !(this.#contract.profile && !this.session()?.profile);
  }
}

/** Emits at once, and then whenever what the app sees may have changed. */
export function viewChanges(): Observable<unknown> {
  const { zone } = inject(Page);
  const { changes$ } = inject(SessionState);
  const { events$ } = inject(SESSION_VIEW);
  return new Observable((subscriber) => {
    const notify = (): void => zone.run(() => untracked(() => subscriber.next(null)));
    notify();
    subscriber.add(changes$.subscribe(notify));
    // A locked page is given up with an event, and no change of the state.
    return events$.subscribe(notify);
  });
}
