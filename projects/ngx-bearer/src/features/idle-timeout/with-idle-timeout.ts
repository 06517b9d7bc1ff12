import { Injector, runInInjectionContext, type Signal, computed, inject } from '@angular/core';
import {
  AT_DEADLINE,
  type AuthFeature,
  CookieTurns,
  DEADLINE,
  type Deadline,
  type FeatureChange,
  ON_START,
  Page,
  SessionState,
  SignOut,
  type StoredSession,
  Timers,
} from '../../core';
import { listenForActivity } from './activity';

/** The options of `withIdleTimeout`. */
export interface IdleTimeoutOptions {
  /** How long without a key, pointer or wheel event in any tab until the session ends. */
  afterMs: number;
  /** Emits `idle-warning` this long before the end. */
  warnBeforeMs?: number;
  /** True counts as activity, for work without input such as an upload. It may call `inject()`. */
  isActive?: () => boolean;
}

const LONGEST_SAVE_GAP_MS = 5000;
/** A timer stands still while the device sleeps, so the clock is read this often. */
const LOOK_EVERY_MS = 2000;

/** Signs the user out after a time without activity. Time asleep or closed counts too. */
export function withIdleTimeout(options: IdleTimeoutOptions): AuthFeature {
  const { afterMs, warnBeforeMs = 0, isActive } = options;
  if (!(Number.isFinite(afterMs) && warnBeforeMs >= 0 && afterMs > warnBeforeMs)) {
    throw new Error('ngx-bearer: withIdleTimeout needs afterMs > warnBeforeMs >= 0.');
  }
  const deadline: Deadline = ({ activeAt }) => (activeAt ?? Infinity) + afterMs;
  const watch = (): void => {
    const gapMs = Math.min((afterMs - warnBeforeMs) / 10, LONGEST_SAVE_GAP_MS);
    const onActivity = recordActivity(deadline, gapMs);
    const injector = inject(Injector);
    followClock(deadline, Math.min(gapMs, LOOK_EVERY_MS), () => {
      if (isActive && runInInjectionContext(injector, isActive)) onActivity();
    });
    if (warnBeforeMs) warnAhead(deadline, warnBeforeMs);
  };
  return {
    providers: [
      { provide: DEADLINE, useValue: deadline },
      { provide: AT_DEADLINE, useFactory: () => idleLogout(deadline) },
      { provide: ON_START, useFactory: watch, multi: true },
    ],
  };
}

/**
 * When the session ends without further activity, in ms on this device's clock. Activity in any tab
 * moves it on. It is `null` while signed out or locked, and without `withIdleTimeout`.
 */
export function injectIdleDeadline(): Signal<number | null> {
  const { state } = inject(SessionState);
  const deadline = inject(DEADLINE, { optional: true });
  return computed(() => {
    const now = state();
    const at = now.phase === 'signed-in' ? (deadline?.(now.session) ?? Infinity) : Infinity;
    return at < Infinity ? at : null;
  });
}

/** It goes by the record, in which another tab may have put the deadline off. */
function idleLogout(deadline: Deadline): (session: StoredSession) => Promise<void> {
  const turns = inject(CookieTurns);
  const state = inject(SessionState);
  const signOut = inject(SignOut);
  const endIfIdle: FeatureChange = (record, now) => (now >= deadline(record) ? 'idle' : record);
  return async (session) => {
    const { before, endReason } = await state.dispatch(session, {
      type: 'feature',
      change: endIfIdle,
    });
    if (!before || !endReason) return;
    state.work$.next(turns.inTurn('logout', () => signOut.revoke(before)));
  };
}

function noteActivity(activeAt: number, deadline: Deadline): FeatureChange {
  return (record, now) => {
    // The movement that wakes the device comes too late to save an idle session.
    const isTooLate = activeAt >= deadline(record);
    const known = record.activeAt ?? 0;
    return isTooLate || (known > activeAt && known <= now) ? record : { ...record, activeAt };
  };
}

/** Ends a session that is past its deadline, whatever the timers say. Otherwise it calls `inTime`. */
function followClock(deadline: Deadline, everyMs: number, inTime: () => void): void {
  const state = inject(SessionState);
  const logoutIfIdle = inject(AT_DEADLINE);
  const timers = inject(Timers);
  let cancel: (() => void) | undefined;

  const plan = (): void => {
    if (!state.session) cancel?.();
    cancel = state.session && (cancel ?? timers.after(everyMs, look));
  };
  const look = (): void => {
    cancel = undefined;
    plan();
    const { session } = state;
    if (session && Date.now() >= deadline(session)) void logoutIfIdle(session);
    else inTime();
  };
  state.changes$.subscribe(plan);
}

/**
 * Saves the first activity of a burst at once, and the last one when the gap has passed. It gives
 * the function that reports one.
 */
function recordActivity(deadline: Deadline, gapMs: number): () => void {
  const state = inject(SessionState);
  const logoutIfIdle = inject(AT_DEADLINE);
  const page = inject(Page);
  const timers = inject(Timers);
  let unsaved: number | undefined;
  let cancelGap: (() => void) | undefined;
  let watched: string | undefined;

  const save = (): void => {
    const { session } = state;
    const activeAt = unsaved;
    unsaved = cancelGap = undefined;
    if (!session || activeAt === undefined) return;
    cancelGap = timers.after(gapMs, save);
    void state
      .dispatch(session, { type: 'feature', change: noteActivity(activeAt, deadline) })
      .then(async () => {
        // The input that wakes the device must not find the page open.
        const isOverdue = activeAt >= deadline(session) && !page.alive.aborted;
        if (isOverdue) await logoutIfIdle(session);
      });
  };
  const onActivity = (): void => {
    unsaved = Date.now();
    if (!cancelGap) save();
  };

  listenForActivity(page, onActivity);
  state.changes$.subscribe(() => {
    const { session } = state;
    if (session?.id === watched) return;
    watched = session?.id;
    cancelGap?.();
    unsaved = cancelGap = undefined;
    if (session && !session.activeAt) onActivity();
  });
  return onActivity;
}

function warnAhead(deadline: Deadline, warnBeforeMs: number): void {
  const state = inject(SessionState);
  const timers = inject(Timers);
  let warnedFor: number | undefined;
  let cancel: (() => void) | undefined;

  const plan = (): void => {
    cancel?.();
    const due =
      state.now.phase === 'signed-in' ? deadline(state.now.session) - warnBeforeMs : Infinity;
    if (due === Infinity || due === warnedFor) return;
    cancel = timers.after(Math.min(due - Date.now(), LOOK_EVERY_MS), () => {
      if (Date.now() < due) return plan();
      warnedFor = due;
      if (state.session && Date.now() < deadline(state.session))
        state.emit({ type: 'idle-warning' });
    });
  };
  state.changes$.subscribe(plan);
}
