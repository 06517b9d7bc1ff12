import { Injectable, computed, inject, signal, untracked } from '@angular/core';
import { type Principal, isWrapped } from '../access/identify';
import { SETTINGS } from '../config/settings';
import { standardContract } from '../contract/standard-contract';
import { principalOf } from '../record/identity';
import { shownIn } from './decisions/tab-state';
import { SESSION_VIEW } from './hooks';

const NOBODY: Principal = { user: null, id: null, roles: [], permissions: [] };

/** Who the app sees as signed in, and when that becomes somebody else. */
@Injectable()
export class CurrentUser {
  readonly #contract = inject(SETTINGS).contract;
  readonly #view = inject(SESSION_VIEW);
  #signInId?: string;
  #last = NOBODY;
  #generation = 0;
  readonly #isClosingPage = signal(false);

  readonly session = computed(() => shownIn(this.#view.state()));
  readonly principal = computed(() => {
    const session = this.session();
    if (!session) return NOBODY;
    const isSameSignIn = session.id === this.#signInId;
    let principal = isSameSignIn ? this.#last : NOBODY;
    try {
      principal = principalOf(session, this.#contract);
    } catch (error) {
      if (ngDevMode) console.warn(`ngx-bearer: the identity was not updated. ${error}`);
    }
    const readsAsStandard =
      ngDevMode && this.#contract.readIdentity === standardContract.readIdentity;
    if (ngDevMode && readsAsStandard && !isWrapped(this.#last.user) && isWrapped(principal.user)) {
      console.warn(
        'ngx-bearer: user() is the whole profile, and the user is inside it. To unwrap it, set contract.readIdentity to (from) => standardContract.readIdentity({ ...from, profile: from.profile?.user }), or to wherever yours is.',
      );
    }
    const isSameUser = isSameSignIn || (principal.id && principal.id === this.#last.id);
    if (!isSameUser) this.#generation++;
    this.#signInId = session.id;
    return (this.#last = principal);
  });

  /** What runs now may be the last user's code, and gets no token. */
  readonly isClosingPage = this.#isClosingPage.asReadonly();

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
    return untracked(() => {
      if (this.isClosingPage()) return () => true;
      const state = this.#view.state();
      const hasOwner =
        state.phase === 'restoring' ? state.wasSignedIn : state.phase === 'signed-in';
      const owner = this.generation();
      return () => !!hasOwner && owner !== untracked(() => this.generation());
    });
  }

  /** False for a guest, and for a user whose profile is missing or can't be read. */
  isKnown(): boolean {
    return this.principal() !== NOBODY && !(this.#contract.profile && !this.session()?.profile);
  }

  /** Goes up when another user signs in, or one whose id is unknown. A sign-out leaves it. */
  generation(): number {
    this.principal();
    return this.#generation;
  }
}
