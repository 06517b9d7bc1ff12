import { Injectable, inject } from '@angular/core';
import { Observable } from 'rxjs';
import { laidOver, withoutPassword } from '../access/stored-bodies';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import { newId } from '../platform/new-id';
import { Timers } from '../platform/timers';
import { receive } from '../record/receive';
import type { StoredSession } from '../record/stored-session';
import { REFRESH_RELAY } from './hooks';
import { SessionState } from './session-state';

/** The refresh call alone: it neither takes the lock nor saves anything. */
@Injectable()
export class RefreshCall {
  readonly #settings = inject(SETTINGS);
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  /** Resolves with the fields that the reply changes, or rejects with an `AuthError`. */
  async send(request: AuthRequest, session: StoredSession): Promise<Partial<StoredSession>> {
    const reply = await this.#api.call('refresh', request, session.tokens, {
      abort$: this.#whenUseless(session),
      detour: this.#relay?.detourFor(session),
    });
    const fields = receive(this.#api.tokensOf(reply), Date.now(), reply, session);
    return {
      ...fields,
      revision: newId(),
      login: laidOver(session.login, withoutPassword(reply.body)),
    };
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
