import { inject } from '@angular/core';
import { AuthError } from '../contract/auth-error';
import { HAS_SERVER_TIMERS } from '../hooks';
import { Page } from './page';

/** A longer delay overflows, and the timer fires at once. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Timers that run outside the zone, so the app is stable. They end with the injector, and on the
 * server there are none unless a feature asks for them.
 */
export class Timers {
  readonly #page = inject(Page);
  readonly #areOn = !!this.#page.document || !!inject(HAS_SERVER_TIMERS, { optional: true });

  /** Runs a task after a delay. Returns a function that cancels it. */
  after(ms: number, task: () => void, onDestroy?: () => void): () => void {
    const { alive, zone } = this.#page;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      alive.removeEventListener('abort', abort);
    };
    const abort = (): void => {
      cancel();
      onDestroy?.();
    };
    const fire = (): void => {
      cancel();
      task();
    };
    if (alive.aborted) {
      abort();
    } else if (this.#areOn) {
      alive.addEventListener('abort', abort);
      timer = zone.runOutsideAngular(() => setTimeout(fire, Math.min(ms, MAX_DELAY_MS)));
    }
    return cancel;
  }

  /** Gives up on the work after a delay, or when the injector ends. The work itself goes on. */
  within<T>(ms: number, work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void =>
        reject(new AuthError('unavailable', ngDevMode && 'No answer within timeoutMs.'));
      work.finally(this.after(ms, giveUp, giveUp)).then(resolve, reject);
    });
  }

  /** Resolves after a delay, or sooner if `wake` does. */
  sleep(ms: number, wake: Promise<unknown>): Promise<unknown> {
    return this.within(ms, wake).catch(() => undefined);
  }
}

/** Something that happens again and again. One promise serves all who wait for the next time. */
export class Wakeup {
  #next?: Promise<void>;
  #resolve?: () => void;

  next(): Promise<void> {
    return (this.#next ??= new Promise((resolve) => (this.#resolve = resolve)));
  }

  fire(): void {
    this.#resolve?.();
    this.#next = undefined;
  }
}
