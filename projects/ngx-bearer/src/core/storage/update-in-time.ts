import type { AtomicStore } from '../hooks';
import type { Timers } from '../platform/timers';

/** One `open` of IndexedDB may hang where the next would work. */
const SECOND_TRY_MS = 2000;

/**
 * Runs an update, and starts it a second time if the store is slow to begin. Only the first try
 * that reaches the text changes it. A destroyed app has no timers, and waits as long as it takes.
 *
 * @param onLateAnswer - Called when a try ends that no longer counts.
 * @returns False if the store has not answered within the time.
 */
export function updateInTime(
  store: AtomicStore,
  change: Parameters<AtomicStore>[0],
  timers: Timers,
  timeoutMs: number,
  onLateAnswer: () => void,
): Promise<boolean> {
  const firstMs = Math.min(SECOND_TRY_MS, timeoutMs / 2);
  let winner: 'first' | 'second' | 'neither' | undefined;
  let cancelTimer: () => void;

  return new Promise<boolean>((resolve, reject) => {
    const start = (name: 'first' | 'second'): void => {
      store((stored) => ((winner ??= name) === name ? change(stored) : stored)).then(
        () => ((winner ?? name) === name ? resolve(true) : onLateAnswer()),
        reject,
      );
    };
    // A tab that was frozen fires an overdue timer at once. The second timer still gives the store time.
    cancelTimer = timers.after(firstMs, () => {
      if (!winner) start('second');
      cancelTimer = timers.after(timeoutMs - firstMs, () => resolve(false));
    });
    start('first');
  }).finally(() => {
    winner = 'neither';
    cancelTimer();
  });
}
