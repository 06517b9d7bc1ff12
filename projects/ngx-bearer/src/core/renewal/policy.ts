import type { AuthError } from '../contract/auth-error';
import { pauseAskedBy } from '../record/after-refresh';
import { type Renewable, expiryOf, refreshExpiryOf, renewalPoint } from '../record/expiry';
import type { SignOutReason, StoredSession } from '../record/stored-session';

export type Step =
  { do: 'wait'; until: number } | { do: 'refresh' } | { do: 'end'; reason: SignOutReason };

/** A session, and what this tab knows beside it. */
export interface Situation {
  session: StoredSession;
  renewable: Renewable;
  failure?: Failure;
  /** The server has refused the access token. */
  refused?: boolean;
  /** Renewal is on demand, and there is none. */
  unused?: boolean;
}

/** What a session needs next. */
export function nextStep(situation: Situation, now: number): Step {
  const { session, renewable, failure, refused, unused } = situation;
  const expiry = expiryOf(session);
  const refreshExpiry = refreshExpiryOf(session);
  const lastChance = renewable === 'after-expiry' ? Math.max(expiry, refreshExpiry) : expiry;
  // The device's clock may be wrong, so a server that might still renew is asked once.
  const asked = renewable === 'never' || failure || unused;
  const endsAt = asked ? lastChance : Infinity;

  if (now >= endsAt || (refused && failure && now >= refreshExpiry)) {
    return { do: 'end', reason: 'expired' };
  }
  if (renewable === 'never' || unused) {
    return refused ? { do: 'end', reason: 'rejected' } : { do: 'wait', until: endsAt };
  }
  const renewAt = failure?.retryAt ?? renewalPoint(session, now);
  return now >= renewAt ? { do: 'refresh' } : { do: 'wait', until: Math.min(renewAt, endsAt) };
}

const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 30_000;

/** The last failed attempt to renew one set of tokens. */
export interface Failure {
  readonly error: AuthError;
  /** How many have failed in a row. */
  readonly count: number;
  readonly failedAt: number;
  readonly retryAt: number;
  /** The earliest time that the server allows, from `Retry-After`. */
  readonly notBefore: number;
}

/**
 * Doubles the delay with each failure.
 *
 * @param jitter - From 0 to 1. It keeps a server's clients from returning together.
 */
export function afterFailure(
  previous: Failure | undefined,
  error: AuthError,
  now: number,
  jitter: number,
): Failure {
  const earlier = previous?.count ?? 0;
  const delay = (Math.min(FIRST_DELAY_MS * 2 ** earlier, LONGEST_DELAY_MS) * (1 + jitter)) / 2;
  const notBefore = pauseAskedBy(error, now)?.until ?? now;
  const retryAt = Math.max(now + delay, notBefore);
  return { error, count: earlier + 1, failedAt: now, retryAt, notBefore };
}
