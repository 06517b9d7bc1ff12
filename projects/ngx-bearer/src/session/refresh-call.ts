import { Injectable, inject } from '@angular/core';
import { Observable } from 'rxjs';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Tokens } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { Timers } from '../platform/timers';
import { onlyProfileCanTell } from '../record/adopt';
import type { Arrival } from '../record/arrival';
import { userIdIn } from '../record/identity';
import { changeBy } from '../record/newest-word';
import type { StoredSession } from '../record/stored-session';
import { REFRESH_RELAY } from './hooks';
import { SessionState } from './session-state';

/** The refresh call alone: it neither takes the lock nor saves anything. */
@Injectable()
export class RefreshCall {
  readonly #settings = inject(SETTINGS);
  readonly #timers = inject(Timers);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  send(request: AuthRequest, session: StoredSession): Promise<Arrival & { tokens: Tokens }> {
    return this.#calls.refresh(request, session.tokens, {
      abort$: this.#whenUseless(session),
      detour: this.#relay?.detourFor(session),
    });
  }

  /**
   * A cookie may have changed hands. If the reply does not say whose the new token is, the profile
   * must, before any request gets that token. A tab that lacks the profile gets it in the same step.
   */
  async withOwner(arrival: Arrival, session: StoredSession): Promise<Arrival> {
    const { contract } = this.#settings;
    if (!contract.withCredentials || !this.#state.latest(session)) return arrival;
    const change = changeBy(arrival, session);
    const isUnsure = session.profile
      ? onlyProfileCanTell(change, contract)
      : !userIdIn(change.news, contract);
    if (session.profile && !isUnsure) return arrival;
    return this.#calls.withProfile(arrival, session.tokens).catch((error: AuthError) => {
      if (isUnsure) throw error;
      return arrival;
    });
  }

  /**
   * The call outlives its callers' patience, the app and a logout, since its answer may hold the
   * only tokens that still work. It ends sooner only if its cookie could replace another user's.
   */
  #whenUseless({ id }: StoredSession): Observable<unknown> {
    const { timeoutMs, contract } = this.#settings;
    return new Observable((subscriber) => {
      subscriber.add(this.#timers.after(2 * timeoutMs, () => subscriber.next(null)));
      return this.#state.changes$.subscribe(({ session }) => {
        if (contract.withCredentials && session && session.id !== id) subscriber.next(null);
      });
    });
  }
}
