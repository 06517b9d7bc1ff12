import { Injectable, inject } from '@angular/core';
import { Renewer, SessionState, type StoredSession, ticket } from '../../core';

/** Asks "who am I" when a call has left the session in question. */
@Injectable()
export class SessionCheck {
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  /** The ticket of the last refusal that began a check. The requests that were out by then share it. */
  #refusedAt = 0;

  /** The question waits for the caller's turn or lease to end. A guest's is asked by the next request. */
  verifyInBackground(): void {
    const { session } = this.#state;
    if (session) this.#renewer.renew(session).catch(() => undefined);
  }

  /**
   * Resolves with true if the server still knows the user. It never rejects, since an outage decides nothing.
   *
   * @param sentAt - The ticket of the refused request.
   */
  async confirms(session: StoredSession, sentAt = ticket()): Promise<boolean> {
    if (this.#refusedAt < sentAt) this.#refusedAt = ticket();
    // The server has just answered, so an earlier outage is no reason to wait.
    this.#renewer.skipBackoff();
    return this.#renewer.renew(session, { askedAfter: this.#refusedAt }).then(Boolean, () => false);
  }
}
