import { Injectable, inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import type { StoredSession } from '../storage/stored-session';
import { SessionState } from './session-state';

/** A held lock. */
export interface Lease {
  /** The record as it was under the lock. Its `leasedAt` is that of a refresh still unanswered. */
  session: StoredSession;
  leasedAt: number;
}

/**
 * The lock between tabs: a time stamp in the record, good for `timeoutMs`. Unlike a Web Lock it
 * works on plain HTTP, and a frozen tab can't keep it.
 */
@Injectable()
export class RefreshLock {
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);

  /** How much longer a lease holds, in ms. One from the future means that the clock was set back. */
  timeLeft(leasedAt?: number): number {
    return Math.max(this.#timeoutMs - Math.abs(Date.now() - Number(leasedAt)), 0) || 0;
  }

  /**
   * Waits until the lock is free, and takes it if the record is `wanted`.
   * Resolves with nothing if it is not, or if the sign-in is over.
   */
  async take(
    stale: StoredSession,
    wanted: (stored: StoredSession) => boolean,
  ): Promise<Lease | undefined> {
    const startedAt = Date.now();
    for (;;) {
      let turn: Lease | undefined;
      let busy = false;
      await this.#state.update(stale, (session) => {
        busy = this.timeLeft(session.leasedAt) > 0;
        if (busy || !wanted(session)) return session;
        turn = { session, leasedAt: Date.now() };
        return { ...session, leasedAt: turn.leasedAt };
      });
      const { current } = this.#state;
      if (current?.id !== stale.id) return undefined;
      // A tab that slept between taking the lock and getting here may hold a spent token.
      if (turn ? this.timeLeft(turn.leasedAt) : !busy) return turn;

      const patience = this.timeLeft(startedAt);
      if (this.#page.alive.aborted || !(patience || turn)) {
        throw new AuthError('unavailable', ngDevMode && "Another tab's refresh got no answer.");
      }
      const wait = Math.min(patience, this.timeLeft(current.leasedAt));
      if (wait) await this.#timers.within(wait, this.#state.nextChange()).catch(() => undefined);
    }
  }
}
