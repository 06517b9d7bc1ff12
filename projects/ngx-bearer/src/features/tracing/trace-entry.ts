import type { SignOutReason } from '../../core';

/** What has become of a request so far. `refreshed` is a refresh call's `done`. */
export type RequestStep =
  'held' | 'sent' | 'refused' | 'replayed' | 'refreshed' | 'done' | 'failed' | 'cancelled';

/** One thing that happened, in words for a developer. It holds no token, password or query. */
export interface TraceEntry {
  /** A later entry with the same id takes this one's place. A sign-out has one id in all tabs. */
  readonly id: string;
  /** `request` is also a use of the store, a reload, and a restore that waits. `no-session`: the page has loaded and found none. */
  readonly kind: 'request' | 'guard' | 'signed-in' | 'signed-out' | 'no-session';
  readonly title: string;
  /** It may quote the server, so show it as text. The wording may change in any release. */
  readonly why?: string;
  readonly steps?: readonly RequestStep[];
  /** The HTTP status, once a request is over. 0: no answer. */
  readonly status?: number;
  readonly reason?: SignOutReason;
  /** This tab did not end the session. One that did knows more. */
  readonly isSecondHand?: boolean;
}
