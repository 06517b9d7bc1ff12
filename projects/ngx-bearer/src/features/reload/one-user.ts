import { Injectable, inject } from '@angular/core';
import { Subject } from 'rxjs';
import { SETTINGS, type ShownUser, type ViewState, userOf } from '../../core';
import { OldDocument } from './old-document';
import { ReloadNote } from './reload-note';

/** Sees each state before it is set, and keeps a second user from this document. */
@Injectable()
export class OneUser {
  readonly #contract = inject(SETTINGS).contract;
  readonly #old = inject(OldDocument);
  readonly #note = inject(ReloadNote);
  #shown?: ShownUser;
  #hasKeptBack = false;

  /** Emits just before another user would be shown. A listener that closes the document prevents that. */
  readonly nextUser$ = new Subject<void>();
  /** Emits when a session has been kept from the closed document. */
  readonly keptBack$ = new Subject<void>();

  /** The last user whom this document has shown. */
  get shown(): ShownUser | undefined {
    return this.#shown;
  }

  get hasKeptBack(): boolean {
    return this.#hasKeptBack;
  }

  /** It also gives a new document the last one's reason. */
  adjust(next: ViewState): ViewState {
    const shown = this.#shown;
    if (shown && next.phase === 'signed-in' && next.user.generation !== shown.generation) {
      this.nextUser$.next();
    }
    if (shown && this.#old.isClosed && next.session) {
      if (this.#contract.withCredentials) this.#old.mute();
      this.#hasKeptBack = true;
      this.keptBack$.next();
      return { phase: 'signed-out', user: userOf(undefined, shown, this.#contract) };
    }
    if (next.phase === 'signed-in') this.#shown = next.user;
    if (this.#shown) return next;
    const { reason, isLastUsersPage } = this.#note.last ?? {};
    const endReason = next.endReason ?? reason;
    return next.phase === 'signed-out' && isLastUsersPage
      ? { reason, by: 'last-document', ...next, endReason }
      : { ...next, endReason };
  }
}
