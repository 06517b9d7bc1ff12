import { isPlatformBrowser } from '@angular/common';
import { DOCUMENT, DestroyRef, Injectable, NgZone, PLATFORM_ID, inject } from '@angular/core';
import { AuthError } from '../contract/auth-error';

/** A longer delay overflows, and the timer fires at once. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Timers and listeners. They run outside the zone, so the app is stable; they end with the
 * injector; and on the server there are none.
 */
@Injectable()
export class Host {
  /** `null` on the server. */
  readonly document = isPlatformBrowser(inject(PLATFORM_ID)) ? inject(DOCUMENT) : null;
  readonly zone = inject(NgZone);
  readonly #life = new AbortController();
  /** Aborts when the injector is destroyed. */
  readonly alive = this.#life.signal;

  constructor() {
    inject(DestroyRef).onDestroy(() => this.#life.abort());
  }

  /** Runs a task after a delay. Returns a function that cancels it. */
  after(ms: number, task: () => void, onDestroy?: () => void): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => {
      clearTimeout(timer);
      this.alive.removeEventListener('abort', abort);
    };
    const abort = (): void => {
      cancel();
      onDestroy?.();
    };
    const fire = (): void => {
      cancel();
      task();
    };
    if (this.alive.aborted) {
      abort();
    } else if (this.document) {
      this.alive.addEventListener('abort', abort);
      timer = this.zone.runOutsideAngular(() => setTimeout(fire, Math.min(ms, MAX_DELAY_MS)));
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

  /** Listens for events that reach the window, also those that don't bubble. */
  listen(types: readonly string[], listener: (event: Event) => void): void {
    const target = this.document?.defaultView;
    for (const type of types) {
      this.zone.runOutsideAngular(() =>
        target?.addEventListener(type, listener, { capture: true, passive: true }),
      );
      this.alive.addEventListener('abort', () => target?.removeEventListener(type, listener, true));
    }
  }
}
