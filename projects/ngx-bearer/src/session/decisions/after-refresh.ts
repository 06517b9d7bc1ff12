import type { AuthContract } from '../../contract/auth-contract';
import type { AuthError } from '../../contract/auth-error';
import { adopt } from '../../record/adopt';
import type { Arrival } from '../../record/arrival';
import { type Renewable, expiryOf, refreshExpiryOf } from '../../record/expiry';
import type { StoredSession } from '../../record/stored-session';
import type { SignOutReason } from '../auth-event';
import { pauseAskedBy } from './failure';
import { type Lease, NO_LEASE, holderOf, leaseFor } from './lock-state';

/** One refresh under the lock. */
export interface Attempt {
  /** The record with this attempt's lease in it. */
  session: StoredSession;
  renewable: Renewable;
  /** The lapsed lease that this one took over from. Its call may yet be answered. */
  earlier?: Lease;
}

export type Outcome =
  | { is: 'renewed'; arrival: Arrival; error?: never }
  | { is: 'refused' | 'no-route' | 'failed'; error?: AuthError };

const PROFILE_ONLY = { from: 'profile', tokens: undefined, login: undefined } as const;

/** The record once a refresh has its outcome, or the reason for the session's end. */
export function afterRefresh(
  stored: StoredSession,
  { session, renewable, earlier }: Attempt,
  outcome: Outcome,
  now: number,
  contract: AuthContract,
): StoredSession | SignOutReason {
  const holdsLock = stored.leasedAt === session.leasedAt;
  const hasSameTokens = stored.revision === session.revision;
  const unlocked = { ...stored, ...NO_LEASE };

  // New tokens count however late they come: the old ones may be spent.
  if (outcome.is === 'renewed') {
    const { arrival } = outcome;
    // No refresh stands in for an update, which may have revoked all other tokens.
    const counts = holdsLock || hasSameTokens || arrival.from === 'update';
    if (counts) return adopt(unlocked, arrival, contract);
    // Another refresh was saved first. A profile for the token that it left may still be the newer.
    const isForStored = arrival.tokens?.accessToken === stored.tokens.accessToken;
    return isForStored ? adopt(stored, { ...arrival, ...PROFILE_ONLY }, contract) : stored;
  }
  if (!holdsLock) return stored;
  if (outcome.is === 'failed')
    return { ...unlocked, ...earlier, pause: pauseAskedBy(outcome.error, now) };
  if (!hasSameTokens) return unlocked;
  if (outcome.is === 'no-route') return { ...unlocked, final: true };

  // The earlier call may be what spent the token. Its answer gets one more lease to arrive in.
  if (earlier) return { ...stored, ...leaseFor(holderOf(earlier), now), final: true };
  const expired = now >= expiryOf(session);
  if (now >= refreshExpiryOf(session)) return expired ? 'expired' : { ...unlocked, final: true };
  return expired && renewable === 'while-valid' ? 'expired' : 'rejected';
}
