import type { AuthContract } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { adopt } from './adopt';
import type { Arrival } from './arrival';
import { type Renewable, expiryOf, refreshExpiryOf } from './expiry';
import { type Lease, NO_LEASE, holderOf, leaseFor } from './lease';
import type { SignOutReason, StoredSession } from './stored-session';

/** One refresh under the lease. */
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
  const holdsLease = stored.leasedAt === session.leasedAt;
  const hasSameTokens = stored.revision === session.revision;
  const released = { ...stored, ...NO_LEASE };

  // New tokens count however late they come: the old ones may be spent.
  if (outcome.is === 'renewed') {
    const { arrival } = outcome;
    if (holdsLease || hasSameTokens) return adopt(released, arrival, contract);
    // Another refresh was saved first. A profile for the token that it left may still be the newer.
    const isForStored = arrival.tokens?.accessToken === stored.tokens.accessToken;
    return isForStored ? adopt(stored, { ...arrival, ...PROFILE_ONLY }, contract) : stored;
  }
  if (!holdsLease) return stored;
  if (outcome.is === 'failed') {
    // If the first call for these tokens has its answer, no call is left that may yet be answered.
    const isOver = outcome.error?.reply?.status && stored.attempt === holderOf(session);
    const pause = pauseAskedBy(outcome.error, now);
    return { ...released, ...earlier, pause, attempt: isOver ? undefined : stored.attempt };
  }
  if (!hasSameTokens) return released;
  if (outcome.is === 'no-route') return { ...released, final: true };

  // The earlier call may be what spent the token. Its answer gets one more lease to arrive in.
  if (earlier) return { ...stored, ...leaseFor(holderOf(earlier), now), final: true };
  const expired = now >= expiryOf(session);
  if (now >= refreshExpiryOf(session)) return expired ? 'expired' : { ...released, final: true };
  return expired && renewable === 'while-valid' ? 'expired' : 'rejected';
}

/** `Retry-After` is seconds, or a date on the server's clock. */
export function pauseAskedBy(error: AuthError | undefined, now: number): StoredSession['pause'] {
  const { status = 0, headers } = error?.reply ?? {};
  const asked = headers?.get('Retry-After') ?? '';
  const serverNow = Date.parse(headers?.get('Date') ?? '') || now;
  const ms = Number(asked) * 1000 || Date.parse(asked) - serverNow;
  return ms > 0 ? { from: now, until: now + ms, status } : undefined;
}

/** The record's pause, while it lasts. After the clock is set back, it would last too long. */
export function pauseIn({ pause }: StoredSession, now: number): StoredSession['pause'] {
  return pause && now >= pause.from && now < pause.until ? pause : undefined;
}
