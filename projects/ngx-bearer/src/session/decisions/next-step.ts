import { type Renewable, expiryOf, refreshExpiryOf, renewalPoint } from '../../record/expiry';
import type { SignOutReason, StoredSession } from '../../record/stored-session';
import type { Failure } from './failure';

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
