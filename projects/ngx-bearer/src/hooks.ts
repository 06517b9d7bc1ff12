import { InjectionToken, type Signal } from '@angular/core';
import type { Observable } from 'rxjs';
import type { AuthRequest, Tokens } from './contract/auth-contract';
import type { SessionKind } from './kinds/session-kind';
import type { Arrival, ReplyArrival, TokenArrival } from './record/arrival';
import type { Deadline } from './record/stored-session';
import type { ShownUser } from './session/shown-user';
import type { AuthEvent, TabState } from './session/tab-state';

/** What differs between tokens and what else may carry a session. */
export const SESSION_KIND = new InjectionToken<SessionKind>(ngDevMode ? 'SessionKind' : '');

/** The calls that may change who is signed in. */
export interface UserCalls {
  /** @param proof - The tokens to authorise the call with, if it needs any. */
  login(
    request: AuthRequest,
    credentials: unknown,
    proof?: Tokens,
  ): Promise<TokenArrival & ReplyArrival>;
  update(request: AuthRequest, tokens: Tokens): Promise<ReplyArrival>;
  /** An arrival together with the profile that its tokens give, so that both are saved as one. */
  withProfile<T extends Arrival>(arrival: T, known: Tokens): Promise<T>;
}

export const USER_CALLS = new InjectionToken<UserCalls>(ngDevMode ? 'UserCalls' : '');

/** Factories under this multi token run once, before the stored session is read. */
export const ON_START = new InjectionToken<unknown[]>(ngDevMode ? 'OnStart' : '');

/** Runs at start-up if nothing is stored, and may sign in before the restore ends. Never rejects. */
export const FIND_SESSION = new InjectionToken<() => Promise<unknown>>(
  ngDevMode ? 'FindSession' : '',
);

/** When to log out a session whose tokens are still good. */
export const DEADLINE = new InjectionToken<Deadline>(ngDevMode ? 'Deadline' : '');

/** A tab's state, with the user that was worked out when it was set. */
export type ViewState = TabState & { user: ShownUser };

/** What the app sees of the session. Unless a feature provides another, it is the state itself. */
export interface SessionView {
  readonly state: Signal<ViewState>;
  /** The same, read without becoming a dependency of the caller's `computed` or `effect`. */
  readonly now: ViewState;
  readonly events$: Observable<AuthEvent>;
  /** Whether it shows a session that is over. */
  readonly isLocked?: Signal<boolean>;
  /** A guard is about to decide on this URL. */
  beforeGuard?(url: string): void;
}

export const SESSION_VIEW = new InjectionToken<SessionView>(ngDevMode ? 'SessionView' : '');
