import type { AuthContract } from '../contract/auth-contract';
import { adopt } from './adopt';
import { type Attempt, type Outcome, afterRefresh, pauseIn } from './after-refresh';
import type { Arrival } from './arrival';
import { type LeaseWatch, NO_LEASE, leaseFor, leaseState } from './lease';
import type { SignOutReason, StoredSession } from './stored-session';

/** Every write to the record. Each is pure, since it may run twice. */
export type Action =
  | { type: 'read' }
  | { type: 'signed-in'; session: StoredSession }
  /** A session from elsewhere, which counts only if the record is empty. */
  | { type: 'found'; find(): StoredSession | null }
  | { type: 'signed-out'; reason: SignOutReason }
  | (SignInAction & { signIn: StoredSession });

/**
 * A write for one sign-in. It comes with `signIn`, the record as its caller saw it, and is dropped
 * if the record now holds another.
 */
export type SignInAction =
  | { type: LeasePurpose; holder: string; watch: LeaseWatch }
  | { type: 'refresh-ended'; attempt: Attempt; outcome: Outcome }
  | { type: 'update-answered' | 'profile-loaded' | 'renewal-seen'; arrival: Arrival }
  | { type: 'update-failed' | 'profile-refused' | 'account-refused' }
  | { type: 'renewal-given-up'; reason: SignOutReason; watch: LeaseWatch }
  | { type: 'feature'; change: FeatureChange };

/** A write that only one feature makes. It stays in that feature, so that other apps don't carry it. */
export type FeatureChange = (record: StoredSession, now: number) => StoredSession | SignOutReason;

/** The calls that are made under the lease. */
export type LeasePurpose = 'refresh-begun' | 'update-begun';

/** The record after an action, or the reason for its end. It is the same object if nothing changed. */
export function reduce(
  record: StoredSession | null,
  action: Action,
  now: number,
  contract: AuthContract,
): StoredSession | SignOutReason | null {
  if (action.type === 'signed-in') return action.session;
  if (action.type === 'found') return record ?? action.find();
  if (action.type === 'signed-out') return action.reason;
  if (action.type === 'read' || record?.id !== action.signIn.id) return record;

  const { signIn } = action;
  const hasSameTokens = record.revision === signIn.revision;
  const isLeased = (watch: LeaseWatch): boolean => leaseState(record, watch, now).is === 'held';
  switch (action.type) {
    case 'refresh-begun':
    case 'update-begun': {
      const { type, holder, watch } = action;
      if (isLeased(watch) || !needsLease(record, type, signIn, now)) return record;
      const attempt = record.attempt ?? (type === 'refresh-begun' ? holder : undefined);
      return { ...record, ...leaseFor(holder, now), attempt };
    }
    case 'refresh-ended':
      return afterRefresh(record, action.attempt, action.outcome, now, contract);
    case 'renewal-given-up':
      // A tab that holds the lease may yet get new tokens.
      return hasSameTokens && !isLeased(action.watch) ? action.reason : record;
    case 'renewal-seen':
      return hasSameTokens ? adopt(record, action.arrival, contract) : record;
    case 'account-refused':
      return hasSameTokens ? { ...record, final: true } : record;

    case 'update-answered':
      // Always save the tokens of `updateWith`: a password change may revoke all others.
      return adopt({ ...record, ...NO_LEASE }, action.arrival, contract);
    case 'update-failed':
      return record.leasedAt === signIn.leasedAt ? { ...record, ...NO_LEASE } : record;

    case 'profile-loaded':
      return adopt(record, action.arrival, contract);
    case 'profile-refused':
      // A session that has never had a profile names nobody.
      return record.profile ? record : 'rejected';

    case 'feature':
      return action.change(record, now);
  }
}

/** A refresh is needless once its tokens are replaced, and unwanted if the server has said so. */
export function needsLease(
  record: StoredSession,
  purpose: LeasePurpose,
  signIn: StoredSession,
  now: number,
): boolean {
  return (
    purpose === 'update-begun' ||
    (record.revision === signIn.revision && !record.final && !pauseIn(record, now))
  );
}
