import type { HttpHandler } from 'msw';
import type { MockAuthServer, MockDialect, MockRefusal } from 'ngx-bearer/msw';

/** The server's half of an example: a wire format, and any routes that are its own. */
export interface DialectServer extends MockDialect {
  routes?(server: MockAuthServer): HttpHandler[];
}

/** The four things that most backends have words for. */
export function kindOf(reason: MockRefusal): 'login' | 'token' | 'right' | 'fault' {
  if (reason === 'blank' || reason === 'credentials') return 'login';
  if (reason === 'role' || reason === 'permission') return 'right';
  return reason === 'fault' ? reason : 'token';
}

export function seconds(ms: number): number {
  return Math.floor(ms / 1000);
}

export const HOUR_MS = 3_600_000;
export const DECADES_MS = 50 * 365 * 24 * HOUR_MS;
