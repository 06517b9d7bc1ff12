import type {
  HttpErrorResponse,
  HttpEvent,
  HttpHandlerFn,
  HttpInterceptorFn,
  HttpRequest,
} from '@angular/common/http';
import { InjectionToken, type Signal, inject } from '@angular/core';
import type { BehaviorSubject, Observable } from 'rxjs';
import type { AuthConfig } from './config/auth-config';
import type { AuthRequest, Call, LoginStep, Reply, Tokens } from './contract/auth-contract';
import type { SessionKind } from './kinds/session-kind';
import type { Arrival, ReplyArrival, TokenArrival } from './record/arrival';
import type { SignOutReason, StoredSession } from './record/stored-session';
import type { ShownUser } from './session/shown-user';
import type { AuthEvent, TabState } from './session/tab-state';
import type { TabMessage } from './storage/tab-channel';

// Every place where a feature plugs in. Each is optional, unless `provideAuth` gives a default.
// A token of an array is a multi token, so that any number of features may use it.

/** What all features have given for a multi token. */
export function injectAll<T>(hook: InjectionToken<T[]>): T[] {
  return inject(hook, { optional: true }) ?? [];
}

/** Lets a feature set options of its own choosing. */
export const ADJUST_CONFIG = new InjectionToken<((config: AuthConfig) => AuthConfig)[]>(
  ngDevMode ? 'AdjustConfig' : '',
);

/** These factories run once, before the stored session is read. */
export const ON_START = new InjectionToken<unknown[]>(ngDevMode ? 'OnStart' : '');

/** Runs at start-up if nothing is stored, and may sign in before the restore ends. Never rejects. */
export const FIND_SESSION = new InjectionToken<(() => Promise<unknown>)[]>(
  ngDevMode ? 'FindSession' : '',
);

/** On the server, takes the place of the restore. It finds out once, and never rejects. */
export const FIND_VISITOR = new InjectionToken<() => Promise<void>>(ngDevMode ? 'FindVisitor' : '');

/** The server makes calls too, so `timeoutMs` must hold there. */
export const HAS_SERVER_TIMERS = new InjectionToken<true>(ngDevMode ? 'HasServerTimers' : '');

/** Reads a text and replaces it in one step. Resolves once the write is complete. */
export type AtomicStore = (change: (stored: string | null) => string | null) => Promise<void>;

/** Takes the place of IndexedDB. */
export const ATOMIC_STORE = new InjectionToken<AtomicStore>(ngDevMode ? 'AtomicStore' : '');

/** The store is the app's, and may be shared beyond this browser. */
export const HAS_OWN_STORE = new InjectionToken<true>(ngDevMode ? 'HasOwnStore' : '');

/** Changes each message between tabs as it is sent, and back as it is received. */
export interface MessageCodec {
  encode(message: TabMessage): TabMessage;
  decode(message: TabMessage): TabMessage;
}

export const MESSAGE_CODEC = new InjectionToken<MessageCodec>(ngDevMode ? 'MessageCodec' : '');

/** What differs between tokens and what else may carry a session. */
export const SESSION_KIND = new InjectionToken<SessionKind>(ngDevMode ? 'SessionKind' : '');

/** The call of `login` and `loginWith`. */
export interface LoginCall {
  /** @param proof - The tokens to authorise the call with, if it needs any. */
  login(
    request: AuthRequest,
    credentials: unknown,
    proof?: Tokens,
  ): Promise<TokenArrival & ReplyArrival>;
  /** For a kind without tokens: the same, but it gives the reply alone if nobody new is signed in. */
  loginIfPossible?(
    request: AuthRequest,
    credentials: unknown,
  ): Promise<(TokenArrival & ReplyArrival) | Reply>;
}

export const LOGIN_CALL = new InjectionToken<LoginCall>(ngDevMode ? 'LoginCall' : '');

/** The calls of `updateWith`. */
export interface UpdateCalls {
  /** What an update waits for before it takes the lease. */
  beforeUpdate?(): Promise<void>;
  update(request: AuthRequest, tokens: Tokens): Promise<ReplyArrival>;
  /** An arrival together with the profile that its tokens give, so that both are saved as one. */
  withProfile<T extends Arrival>(arrival: T, known: Tokens): Promise<T>;
}

export const UPDATE_CALLS = new InjectionToken<UpdateCalls>(ngDevMode ? 'UpdateCalls' : '');

/** Wraps a call that the app makes through the library, such as `updateWith`. It may send it again. */
export type CallWrapper = (send: () => Promise<Reply>) => Promise<Reply>;
export const CALL_WRAPPER = new InjectionToken<CallWrapper>(ngDevMode ? 'CallWrapper' : '');

/** Another way to the server, from our interceptor on. */
export type Transport = HttpInterceptorFn;

/** The last step of each of the session's calls. */
export const CALL_TRANSPORT = new InjectionToken<(call: Call) => Transport>(
  ngDevMode ? 'CallTransport' : '',
);

/** Takes the app's requests under `apiUrl` to the server, where no token goes with them. */
export interface RequestTransport {
  send: Transport;
  /** Takes the place of a refresh and a replay, when the contract reads a reply as `unauthenticated`. */
  recover(refusal: HttpErrorResponse, reply: Reply, session: StoredSession): Events;
}

export const REQUEST_TRANSPORT = new InjectionToken<RequestTransport>(
  ngDevMode ? 'RequestTransport' : '',
);

/** The last step of every request that passes the interceptor, whatever its URL or context. */
export const LAST_STEP = new InjectionToken<((next: HttpHandlerFn) => HttpHandlerFn)[]>(
  ngDevMode ? 'LastStep' : '',
);

export type Events = Observable<HttpEvent<unknown>>;

/** Wraps a request under `apiUrl`. Each subscription to `sending$` sends it anew. */
export type RequestWrapper = (sending$: Events, request: HttpRequest<unknown>) => Events;

export const REQUEST_WRAPPERS = new InjectionToken<RequestWrapper[]>(
  ngDevMode ? 'RequestWrappers' : '',
);

/** Makes refresh calls on the page's behalf. Asked twice for one renewal, it gives one reply. */
export interface RefreshRelay {
  transportFor(session: StoredSession): Transport;
  /** The reply for this session is saved, or no longer wanted. */
  forget(session: StoredSession): void;
}

export const REFRESH_RELAY = new InjectionToken<RefreshRelay | null>(
  ngDevMode ? 'RefreshRelay' : '',
);

/** From when a session may not be used, whatever its tokens say. */
export type Deadline = (session: StoredSession) => number;

export const DEADLINE = new InjectionToken<Deadline>(ngDevMode ? 'Deadline' : '');

/** Comes with `DEADLINE`, and ends a session that is past it. */
export const AT_DEADLINE = new InjectionToken<(session: StoredSession) => Promise<void>>(
  ngDevMode ? 'AtDeadline' : '',
);

/** A tab's state, with what was worked out when it was set. */
export type ViewState = TabState & { user: ShownUser; endReason?: SignOutReason };

/** May put another state in the place of the one that is about to be set. */
export const ADJUST_STATE = new InjectionToken<((next: ViewState) => ViewState)[]>(
  ngDevMode ? 'AdjustState' : '',
);

/** What the app sees of the session. By default it is the state itself. */
export interface SessionView {
  readonly state: Signal<ViewState>;
  /** The same, read without becoming a dependency of the caller's `computed` or `effect`. */
  readonly now: ViewState;
  readonly events$: Observable<AuthEvent>;
  /** Whether it shows a session that is over. */
  readonly isLocked?: Signal<boolean>;
  /** A guard is about to decide on this URL. */
  beforeGuard?(url: string): void;
  /** Turns a lock into an ordinary sign-out. */
  giveUp?(): void;
}

export const SESSION_VIEW = new InjectionToken<SessionView>(ngDevMode ? 'SessionView' : '');

/** What guards wait for once the user is known. It never rejects. */
export const GUARD_WAIT = new InjectionToken<(() => Promise<unknown> | undefined)[]>(
  ngDevMode ? 'GuardWait' : '',
);

/** Gives a function that waits for all of those. */
export function injectGuardWait(): () => Promise<unknown> {
  const waits = injectAll(GUARD_WAIT);
  return () => Promise.all(waits.map((wait) => wait()));
}

/** Is there in an injection context that is for one user alone. It emits when its task is run again. */
export const FOR_ONE_USER = new InjectionToken<Observable<unknown>>(ngDevMode ? 'ForOneUser' : '');

/** The path of a route that works once, and so must not be opened again. */
export const ONE_TIME_PATH = new InjectionToken<string>(ngDevMode ? 'OneTimePath' : '');

/** Adds an entry to the trace. */
export const TRACE = new InjectionToken<(title: string, why: string) => void>(
  ngDevMode ? 'Trace' : '',
);

/** Keeps a text out of the trace. */
export const MASK_IN_TRACE = new InjectionToken<(secret: string) => void>(
  ngDevMode ? 'MaskInTrace' : '',
);

/** Gives a fresh CSRF token, for a form that the browser posts by itself. */
export const CSRF_TOKEN = new InjectionToken<() => Promise<string | undefined>>(
  ngDevMode ? 'CsrfToken' : '',
);

/** The step that the last refusal of "who am I" has told of, as after a reload. */
export const PENDING_STEP = new InjectionToken<BehaviorSubject<LoginStep | null>>(
  ngDevMode ? 'PendingStep' : '',
);
