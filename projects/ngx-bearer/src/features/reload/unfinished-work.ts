import { Injectable, inject } from '@angular/core';
import { SETTINGS, SessionState, SharedRecord, Timers } from '../../core';

/** What a reload would cut off. */
@Injectable()
export class UnfinishedWork {
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #timers = inject(Timers);
  readonly #record = inject(SharedRecord);
  /** Logouts and refreshes. */
  readonly #calls = new Set<Promise<unknown>>();
  readonly #signIns = new Set<Promise<unknown>>();
  #hasSignInFailed = false;

  constructor() {
    const { work$, signIns$ } = inject(SessionState);
    work$.subscribe((work) => keepWhileOpen(work, this.#calls));
    signIns$.subscribe((signIn) => {
      signIn.catch(() => (this.#hasSignInFailed = true));
      keepWhileOpen(signIn, this.#signIns);
    });
  }

  /** Waits up to `timeoutMs` for the calls and the store, and for sign-ins as long as they take. */
  async whenDone(): Promise<{ hasSignInFailed: boolean }> {
    this.#hasSignInFailed = false;
    // First the rest of this task, in which a logout says that it is under way.
    await this.#nextTask();
    do {
      await whenEmpty(this.#signIns);
      const saved = Promise.all([whenEmpty(this.#calls), this.#record.storeRecovery]);
      await this.#timers.sleep(this.#timeoutMs, saved);
      // The app's code after `await logout()` may navigate, or sign in.
      await this.#nextTask();
    } while (this.#signIns.size);
    return { hasSignInFailed: this.#hasSignInFailed };
  }

  #nextTask(): Promise<void> {
    return new Promise((resolve) => this.#timers.after(0, resolve));
  }
}

function keepWhileOpen(work: Promise<unknown>, open: Set<Promise<unknown>>): void {
  const forget = (): void => void open.delete(work);
  open.add(work);
  work.then(forget, forget);
}

async function whenEmpty(open: Set<Promise<unknown>>): Promise<void> {
  while (open.size) await Promise.allSettled(open);
}
