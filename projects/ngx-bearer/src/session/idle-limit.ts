import { InjectionToken } from '@angular/core';
import type { StoredSession } from '../storage/stored-session';
import type { SessionState } from './session-state';

/** When a session ends for lack of activity. */
export type IdleLimit = (session: StoredSession) => number;

/** Provided by `withIdleTimeout`, and called once when the session's state is created. */
export const WATCH_IDLE = new InjectionToken<(state: SessionState) => IdleLimit>(
  ngDevMode ? 'WatchIdle' : '',
);
