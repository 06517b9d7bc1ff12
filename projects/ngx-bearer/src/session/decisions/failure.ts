import type { AuthError } from '../../contract/auth-error';
import { pauseAskedBy } from '../../record/after-refresh';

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
