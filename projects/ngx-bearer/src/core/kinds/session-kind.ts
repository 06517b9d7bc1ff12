import type { Observable } from 'rxjs';
import type { AuthContract, AuthRequest } from '../contract/auth-contract';
import type { Outcome } from '../record/after-refresh';
import type { Arrival, TokenArrival } from '../record/arrival';
import type { Renewable } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';

/** All that differs between a session of tokens and one that rests on a cookie. */
export type SessionKind = KindWithToken | KindWithoutToken;

interface AnyKind {
  /**
   * Whether the browser adds a proof of the sign-in to each call by itself. A call then acts for
   * whoever signed in last, and any reply may change who that is.
   */
  readonly hasAmbientProof: boolean;
  /** Whether the server can find a session of which nothing is stored. */
  readonly findsSessions: boolean;

  /** Until when the server renews this session. */
  renewable(session: StoredSession): Renewable;
}

/** It is kept up by a refresh, which may spend a token and so needs the lease. */
export interface KindWithToken extends AnyKind {
  readonly hasToken: true;

  /** @param replaced$ - Emits when somebody else has signed in. */
  refresh(
    request: AuthRequest,
    session: StoredSession,
    replaced$?: Observable<unknown>,
  ): Promise<TokenArrival>;

  /** Makes sure whose the tokens of a refresh are, if a cookie may have chosen them. */
  confirmOwner?(arrival: Arrival, session: StoredSession): Promise<Outcome>;

  /**
   * How long to wait before a refused refresh is sent again. 0 or absent: the refusal stands.
   *
   * @param before - The record just before this refresh took the lease.
   */
  retryDelay?(session: StoredSession, before: StoredSession): number;
}

/** It is kept up by "who am I", which spends nothing. */
export interface KindWithoutToken extends AnyKind {
  readonly hasToken: false;

  /** Whom the cookie is for. It saves nothing. */
  identify(): Promise<TokenArrival>;

  /**
   * Resolves once the record has a newer answer than `stale`, or the sign-in is over.
   *
   * @param askedAfter - A ticket. The answer to an earlier question does not count.
   */
  verify(stale: StoredSession, askedAfter?: number): Promise<void>;
}

/** Asks the server about a session that is not in the record. Gives nothing if there is no such call. */
export function askServer(
  kind: SessionKind,
  contract: AuthContract,
  session: StoredSession,
): Promise<TokenArrival> | undefined {
  if (!kind.hasToken) return kind.identify();
  const request = contract.refresh?.(session.tokens);
  return request ? kind.refresh(request, session) : undefined;
}
