import { inject } from '@angular/core';
import type { Observable } from 'rxjs';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { onlyProfileCanTell } from '../record/adopt';
import type { Outcome } from '../record/after-refresh';
import type { Arrival, TokenArrival } from '../record/arrival';
import { type Renewable, renewableUnder } from '../record/expiry';
import { userIdIn } from '../record/identity';
import { changeBy } from '../record/merge-identity';
import type { StoredSession } from '../record/stored-session';
import { COOKIE_GRACE_MS } from './cookie-turns';
import type { KindWithToken } from './session-kind';

/** How often to try while a dead page's call may yet deliver its cookie. */
const COOKIE_RETRY_MS = 500;

/**
 * Tokens beside a cookie, as with `withCredentials`. With `storage: 'memory'` this is cookie mode:
 * no token is stored, and the cookie alone renews the session.
 */
export class CookieKind implements KindWithToken {
  readonly #contract = inject(SETTINGS).contract;
  readonly #calls = inject(SessionCalls);
  readonly #isCookieMode = inject(SETTINGS).storage === 'memory';

  readonly hasToken = true;
  readonly hasAmbientProof = true;
  readonly findsSessions = this.#isCookieMode;

  renewable(session: StoredSession): Renewable {
    return renewableUnder(this.#contract, session) === 'never' ? 'never' : 'after-expiry';
  }

  /** The call outlives a logout, to revoke what it brings. It must not set the next user's cookie. */
  refresh(
    request: AuthRequest,
    session: StoredSession,
    replaced$?: Observable<unknown>,
  ): Promise<TokenArrival> {
    // In cookie mode the cookie is the proof, and an expired token beside it could be refused.
    const authorized = request.authorized && !this.#isCookieMode;
    return this.#calls.refresh({ ...request, authorized }, session, replaced$);
  }

  /**
   * A cookie may have changed hands. If the reply does not say whose the new token is, the profile
   * must, before any request gets that token. A tab that lacks the profile gets it in the same step.
   */
  async confirmOwner(arrival: Arrival, session: StoredSession): Promise<Outcome> {
    const renewed = { is: 'renewed', arrival } as const;
    if (arrival.profile) return renewed;
    const change = changeBy(arrival, session);
    const isUnsure = session.profile
      ? onlyProfileCanTell(change, this.#contract)
      : !userIdIn(change.news, this.#contract);
    if (session.profile && !isUnsure) return renewed;
    try {
      return { is: 'renewed', arrival: await this.#calls.withProfile(arrival, session.tokens) };
    } catch (error) {
      // Tokens that came in the body are the only ones that still work, and no cookie chose them.
      if (!isUnsure || arrival.tokens?.refreshToken) return renewed;
      const { code } = error as AuthError;
      return { is: code === 'rejected' ? 'refused' : 'failed', error: error as AuthError };
    }
  }

  /** A page that died in mid-refresh has spent the cookie, and its call may yet deliver the next. */
  retryDelay({ tokens, leasedAt }: StoredSession, before: StoredSession): number {
    const isEarly = Math.abs(Date.now() - Number(leasedAt)) < COOKIE_GRACE_MS;
    return before.attempt && !tokens.refreshToken && isEarly ? COOKIE_RETRY_MS : 0;
  }
}
