import { InjectionToken, type Signal } from '@angular/core';
import type { Observable } from 'rxjs';
import type { StoredSession } from '../record/stored-session';
import type { AuthEvent, SignOutReason } from './auth-event';
import type { TabState } from './decisions/tab-state';

/** Factories under this multi token run once, before the stored session is read. */
export const ON_START = new InjectionToken<unknown[]>(ngDevMode ? 'OnStart' : '');

/** Runs at start-up if nothing is stored, and may sign in before the restore ends. Never rejects. */
export const FIND_SESSION = new InjectionToken<() => Promise<unknown>>(
  ngDevMode ? 'FindSession' : '',
);

/** A time at which a session is logged out, whatever its tokens say. */
export interface Deadline {
  reason: SignOutReason;
  at(session: StoredSession): number;
}

export const DEADLINE = new InjectionToken<Deadline>(ngDevMode ? 'Deadline' : '');

/** What the app sees of the session. Unless a feature provides another, it is the state itself. */
export interface SessionView {
  readonly state: Signal<TabState>;
  readonly events$: Observable<AuthEvent>;
  /** Whether it shows a session that is over. */
  readonly isLocked?: Signal<boolean>;
  /** A guard is about to decide on this URL. */
  beforeGuard?(url: string): void;
}

export const SESSION_VIEW = new InjectionToken<SessionView>(ngDevMode ? 'SessionView' : '');
