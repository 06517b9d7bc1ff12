import type { AuthContract } from '../contract/auth-contract';
import { timeClaim } from '../token/lifetime';
import type { StoredSession } from './stored-session';

const RENEW_AT_SHARE = 0.75;
const MIN_RENEWAL_GAP_MS = 1000;

/** Until when the server renews a session. Past its token, it takes some other proof. */
export type Renewable = 'never' | 'while-valid' | 'after-expiry';

/** As far as the tokens tell. The kind of session has the last word. */
export function renewableUnder(
  contract: AuthContract,
  { tokens, final }: StoredSession,
): Renewable {
  try {
    const request = !final && contract.refresh?.(tokens);
    if (!request) return 'never';
    const restsOnToken = request.authorized && !tokens.refreshToken;
    return restsOnToken ? 'while-valid' : 'after-expiry';
  } catch {
    // A fault in the contract is not the server's "no". The refresh itself reports it.
    return 'after-expiry';
  }
}

/** From when the session must be renewed before it is used. */
export function expiryOf({ expiresAt }: StoredSession): number {
  return expiresAt ?? Infinity;
}

export function refreshExpiryOf({ tokens, receivedAt }: StoredSession): number {
  const { refreshExpiresIn, refreshToken } = tokens;
  if (refreshExpiresIn === undefined) return timeClaim(refreshToken, 'exp') || Infinity;
  return refreshExpiresIn === null ? Infinity : receivedAt + refreshExpiresIn * 1000;
}

/** When to renew: late in the life of whichever token ends first. */
export function renewalPoint(session: StoredSession, now: number): number {
  const { receivedAt } = session;
  const lateIn = (expiry: number): number =>
    receivedAt + Math.max((expiry - receivedAt) * RENEW_AT_SHARE, MIN_RENEWAL_GAP_MS);
  const refreshExpiry = refreshExpiryOf(session);
  // A refresh token that can't be renewed in time is no reason to hurry.
  const inTime = lateIn(refreshExpiry) < refreshExpiry;
  const point = lateIn(Math.min(expiryOf(session), inTime ? refreshExpiry : Infinity));
  // The clock was set back, so the token's age is unknown.
  return point < Infinity && now < receivedAt - MIN_RENEWAL_GAP_MS ? 0 : point;
}
