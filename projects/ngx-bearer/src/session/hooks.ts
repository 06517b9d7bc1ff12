import { InjectionToken } from '@angular/core';
import type { Detour } from '../api/auth-call';
import type { StoredSession } from '../storage/stored-session';
import type { SignOutReason } from './auth-event';

/** Factories under this multi token run once, before the stored session is read. */
export const ON_START = new InjectionToken<unknown[]>(ngDevMode ? 'OnStart' : '');

/** A time at which a session is logged out, whatever its tokens say. */
export interface Deadline {
  reason: SignOutReason;
  at(session: StoredSession): number;
}

export const DEADLINE = new InjectionToken<Deadline>(ngDevMode ? 'Deadline' : '');

/** Makes refresh calls on the page's behalf. Asked twice for one renewal, it gives one reply. */
export interface RefreshRelay {
  detourFor(session: StoredSession): Detour;
  /** The reply for this session is saved, or no longer wanted. */
  forget(session: StoredSession): void;
}

export const REFRESH_RELAY = new InjectionToken<RefreshRelay | null>(
  ngDevMode ? 'RefreshRelay' : '',
);
