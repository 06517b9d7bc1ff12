import { InjectionToken } from '@angular/core';
import type { StoredSession } from '../record/stored-session';
import type { Transport } from './auth-call';

/** Makes refresh calls on the page's behalf. Asked twice for one renewal, it gives one reply. */
export interface RefreshRelay {
  transportFor(session: StoredSession): Transport;
  /** The reply for this session is saved, or no longer wanted. */
  forget(session: StoredSession): void;
}

export const REFRESH_RELAY = new InjectionToken<RefreshRelay | null>(
  ngDevMode ? 'RefreshRelay' : '',
);
