import type { Observable } from 'rxjs';
import type { AuthRequest } from '../contract/auth-contract';
import type { Outcome } from '../record/after-refresh';
import type { Arrival, TokenArrival } from '../record/arrival';
import type { Renewable } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';

/** All that differs between a session of tokens and one that rests on a cookie. */
export interface SessionKind {
  /**
   * Whether the browser adds a proof of the sign-in to each call by itself. A call then acts for
   * whoever signed in last, and any reply may change who that is.
   */
  readonly hasAmbientProof: boolean;
  /** Whether a refresh can find a session of which nothing is stored. */
  readonly findsSessions: boolean;
  readonly hasToken: boolean;

  /** Until when the server renews this session. */
  renewable(session: StoredSession): Renewable;

  /** @param replaced$ - Emits when somebody else has signed in. */
  refresh(
    request: AuthRequest,
    session: StoredSession,
    replaced$?: Observable<unknown>,
  ): Promise<TokenArrival>;

  /** Makes sure whose the tokens of a refresh are. */
  confirmOwner(arrival: Arrival, session: StoredSession): Promise<Outcome>;

  /**
   * How long to wait before a refused refresh is sent again. 0: the refusal stands.
   *
   * @param before - The record just before this refresh took the lease.
   */
  retryDelay(session: StoredSession, before: StoredSession): number;
}
