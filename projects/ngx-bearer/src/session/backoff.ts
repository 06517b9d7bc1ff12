import type { AuthError } from '../contract/auth-error';

const FIRST_DELAY_MS = 1000;
const LONGEST_DELAY_MS = 30_000;

/** The failed attempts to renew one set of tokens. */
export interface Backoff {
  revision: string;
  failures: number;
  error: AuthError;
  failedAt: number;
  /** When to try again. */
  retryAt: number;
  /** The earliest time that the server allows, from `Retry-After`. */
  notBefore: number;
}

/** Doubles the delay with each failure. The jitter keeps a server's clients from returning together. */
export function backOff(revision: string, error: AuthError, previous?: Backoff): Backoff {
  const now = Date.now();
  const failures = previous?.failures ?? 0;
  const delay =
    (Math.min(FIRST_DELAY_MS * 2 ** failures, LONGEST_DELAY_MS) * (1 + Math.random())) / 2;

  const header = (name: string): string => error.reply?.headers.get(name) ?? '';
  const asked = header('Retry-After');
  const askedMs = +asked * 1000 || Date.parse(asked) - (Date.parse(header('Date')) || now) || 0;
  const notBefore = now + askedMs;
  return {
    revision,
    failures: failures + 1,
    error,
    failedAt: now,
    notBefore,
    retryAt: Math.max(now + delay, notBefore),
  };
}
