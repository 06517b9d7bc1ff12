import { Injectable, inject } from '@angular/core';
import { SETTINGS, SessionState, type StoredSession, TabNotes, shownIn, ticket } from '../../core';

/** A ticket that is further ahead than this means that the clock was set back. */
const MAX_LEAD_MS = 1000;

/**
 * That a call may have put another user into the cookie, and "who am I" has yet to answer it. A note
 * says so to all tabs, since a guest has no record. The record says so to tabs of earlier releases.
 */
@Injectable()
export class OwnerDoubt {
  readonly #state = inject(SessionState);
  readonly #notes = inject(TabNotes);
  readonly #key = `ngx-bearer-doubt:${inject(SETTINGS).storageKey}`;

  constructor() {
    this.#state.changes$.subscribe((state) => {
      const session = shownIn(state);
      if (session?.askedAt && !session.isOwnerInDoubt) this.settle(session.askedAt);
    });
  }

  get isRaised(): boolean {
    return !!this.#state.session?.isOwnerInDoubt || !!this.#notes.get(this.#key);
  }

  async raise(): Promise<void> {
    const askedAt = ticket();
    this.#notes.set(this.#key, askedAt);
    const { session } = this.#state;
    // With this ticket, the answer to an earlier question is out of date.
    const change = (record: StoredSession): StoredSession => ({
      ...record,
      askedAt,
      isOwnerInDoubt: true,
    });
    if (session) await this.#state.dispatch(session, { type: 'feature', change });
  }

  /** The server has answered a call that had this ticket. */
  settle(askedAt: number): void {
    const raisedAt = Number(this.#notes.get(this.#key));
    if (askedAt > raisedAt || raisedAt > Date.now() + MAX_LEAD_MS) this.#notes.remove(this.#key);
  }
}
