import { Injector, inject } from '@angular/core';
import type { AuthFeature } from '../config/auth-feature';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { type IdleLimit, WATCH_IDLE } from '../session/idle-limit';
import type { SessionState } from '../session/session-state';
import { Scheduler } from '../session/scheduler';

/** The options of `withIdleTimeout`. */
export interface IdleTimeoutOptions {
  /** How long without a key, pointer or wheel event in any tab until the session ends. */
  afterMs: number;
  /** Emits `idle-warning` this long before the end. */
  warnBeforeMs?: number;
}

/** Not `scroll`, which the page itself can cause. */
const ACTIVITY = ['keydown', 'pointerdown', 'pointermove', 'wheel'];
const LONGEST_SAVE_GAP_MS = 5000;

/** Signs the user out after a time without activity. Time asleep or closed counts too. */
export function withIdleTimeout(options: IdleTimeoutOptions): AuthFeature {
  const { afterMs, warnBeforeMs = 0 } = options;
  if (!(Number.isFinite(afterMs) && warnBeforeMs >= 0 && afterMs > warnBeforeMs)) {
    throw new Error('ngx-bearer: withIdleTimeout needs afterMs > warnBeforeMs >= 0.');
  }
  const watch = (state: SessionState): IdleLimit => {
    const limit: IdleLimit = ({ activeAt }) => (activeAt ?? Infinity) + afterMs;
    recordActivity(state, limit, Math.min((afterMs - warnBeforeMs) / 10, LONGEST_SAVE_GAP_MS));
    if (warnBeforeMs) warnAhead(state, (session) => limit(session) - warnBeforeMs);
    return limit;
  };
  return { providers: [{ provide: WATCH_IDLE, useValue: watch }] };
}

/** Saves the first activity of a burst at once, and the last one when the gap has passed. */
function recordActivity(state: SessionState, limit: IdleLimit, gapMs: number): void {
  const injector = inject(Injector);
  const page = inject(Page);
  const timers = inject(Timers);
  let unsaved: number | undefined;
  let cancelGap: (() => void) | undefined;
  let watched: string | undefined;

  const save = (): void => {
    const { current } = state;
    const activeAt = unsaved;
    unsaved = cancelGap = undefined;
    if (!current || activeAt === undefined) return;
    cancelGap = timers.after(gapMs, save);
    void state
      .update(current, (stored) => {
        // The movement that wakes the device comes too late to save an idle session.
        const tooLate = activeAt >= limit(stored);
        const outdated =
          stored.activeAt && stored.activeAt > activeAt && stored.activeAt <= Date.now();
        return tooLate || outdated ? stored : { ...stored, activeAt };
      })
      // Sleep has delayed the timer that ends such a session.
      .then(() => page.alive.aborted || injector.get(Scheduler).plan());
  };
  const onActivity = (): void => {
    unsaved = Date.now();
    if (!cancelGap) save();
  };

  page.listen(ACTIVITY, onActivity);
  state.changes$.subscribe(() => {
    const { current } = state;
    if (current?.id === watched) return;
    watched = current?.id;
    cancelGap?.();
    unsaved = cancelGap = undefined;
    if (current && !current.activeAt) onActivity();
  });
}

function warnAhead(state: SessionState, warnAt: IdleLimit): void {
  const timers = inject(Timers);
  let warnedFor: number | undefined;
  let cancel: (() => void) | undefined;

  const plan = (): void => {
    cancel?.();
    const due = state.current && !state.withheld ? warnAt(state.current) : Infinity;
    if (due === Infinity || due === warnedFor) return;
    cancel = timers.after(due - Date.now(), () => {
      if (Date.now() < due) return plan();
      warnedFor = due;
      if (state.current && Date.now() < state.idleLimit(state.current))
        state.emit({ type: 'idle-warning' });
    });
  };
  state.changes$.subscribe(plan);
}
