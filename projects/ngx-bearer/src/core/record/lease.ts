import type { StoredSession } from './stored-session';

/** The fields of the record that make the lease. */
export type Lease = Pick<StoredSession, 'leasedAt' | 'holder'>;

export const NO_LEASE: Lease = { leasedAt: undefined, holder: undefined };

export type LeaseState =
  | { is: 'free' }
  | { is: 'held'; until: number }
  /** Its time is up. The holder may be frozen or slow, so its call may yet be answered. */
  | { is: 'lapsed' }
  /** The holder's page is gone, and no answer to its call will be saved. */
  | { is: 'abandoned' };

/** What a tab knows of the lease, beside the record. */
export interface LeaseWatch {
  leaseMs: number;
  /** The last holder whose page was found dead. */
  deadHolder: string;
}

export function leaseState(
  lease: Lease,
  { leaseMs, deadHolder }: LeaseWatch,
  now: number,
): LeaseState {
  const { leasedAt } = lease;
  if (!leasedAt) return { is: 'free' };
  if (holderOf(lease) === deadHolder) return { is: 'abandoned' };
  // A lease from the future means that the clock was set back.
  const left = leaseMs - Math.abs(now - leasedAt);
  return left > 0 ? { is: 'held', until: now + left } : { is: 'lapsed' };
}

export function leaseFor(name: string | undefined, now: number): Lease {
  return { leasedAt: now, holder: name ? { name, leasedAt: now } : undefined };
}

/** A tab of release 0.1 takes the lease without a name, and leaves the last holder's in place. */
export function holderOf({ leasedAt, holder }: Lease): string | undefined {
  return holder?.leasedAt === leasedAt ? holder?.name : undefined;
}
