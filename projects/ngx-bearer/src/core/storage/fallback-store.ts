import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import type { AtomicStore } from '../hooks';
import { Timers, Wakeup } from '../platform/timers';
import { decode } from '../record/stored-session';
import { updateInTime } from './update-in-time';

type Text = string | null;

/** `overrule` is a login or logout: it beats whatever the store holds, however late it gets there. */
export type WriteMode = 'overrule' | 'amend';

/** How long a fault is worth waiting out. */
const BRIEF_FAULT_MS = 2500;
/** The pauses before the store is tried again unasked. After the last, only a use tries it. */
const QUICK_RETRY_MS = 250;
const SLOW_RETRY_MS = 2000;
const MAX_RETRIES = 40;

/** Lasts from the store's first failure to its next success. */
interface Fault {
  retries: number;
  cancelRetry?(): void;
  storeRecovery: Promise<unknown>;
  back: Wakeup;
}

/**
 * A store that never fails. While the real one throws or hangs, changes go to a copy in memory,
 * which is saved when the store works again. Takes one update at a time.
 */
export class FallbackStore {
  readonly #store: AtomicStore;
  readonly #timers = inject(Timers);
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #askForUpdate: () => void;
  #copy: Text = null;
  /** What the store held when it was last reached. */
  #seen?: Text;
  #isOverruling = false;
  /** While the store hangs, no update waits for it. */
  #isHanging = false;
  #fault?: Fault;

  /** @param askForUpdate - Called when the store should be tried again. */
  constructor(store: AtomicStore, askForUpdate: () => void) {
    this.#store = store;

    this.#askForUpdate = askForUpdate;
  }

  get hasBeenRead(): boolean {
    return this.#seen !== undefined;
  }

  /** Only while the store is down. Resolves when it is back, or the fault has lasted too long to wait for. */
  get storeRecovery(): Promise<unknown> | undefined {
    return this.#fault?.storeRecovery;
  }

  /** Whether the real store holds this piece of text, as far as is known. */
  holds(piece: string): boolean {
    return !!this.#seen?.includes(piece);
  }

  /**
   * @param change - Must be pure: after a failed write it runs again.
   * @param beforeWrite - Sees each result just before it is written.
   */
  async update<T extends { text: Text }>(
    change: (text: Text) => T,
    mode: WriteMode,
    beforeWrite: (result: T) => void,
  ): Promise<T> {
    const decide = (text: Text): T => {
      const result = change(text);
      beforeWrite(result);
      return result;
    };
    let result: T | undefined;
    let isSaved = false;
    try {
      result = await this.#save(decide);
      isSaved = !!result;
    } catch (error) {
      // If the fault is the change's own, this throws again, and the store is not blamed.
      result = decide(this.#copy);
      this.#noteFault(error as Error | undefined);
    }
    result ??= decide(this.#copy);
    this.#isOverruling = !isSaved && (this.#isOverruling || mode === 'overrule');
    this.#copy = result.text;
    return result;
  }

  /** Resolves with nothing if the store is a newer release's. */
  async #save<T extends { text: Text }>(change: (text: Text) => T): Promise<T | undefined> {
    const onLateAnswer = (): void => {
      if (!this.#isHanging) return;
      this.#isHanging = false;
      this.#askForUpdate();
    };
    if (this.#isHanging) {
      this.#store((stored) => stored).then(onLateAnswer, onLateAnswer);
      throw new Error();
    }
    let result: T | undefined;
    const write = (stored: Text): Text => {
      if (stored !== this.#seen) {
        if (decode(stored) === undefined) return stored;
        if (!this.#isOverruling && !this.#isCopyNewerThan(stored)) this.#copy = stored;
        this.#seen = stored;
      }
      return (result = change(this.#copy)).text;
    };
    const isInTime = await updateInTime(
      this.#store,
      write,
      this.#timers,
      this.#timeoutMs,
      onLateAnswer,
    );
    this.#isHanging = !isInTime;
    if (!isInTime) throw new Error();

    if (result) this.#seen = result.text;
    this.#fault?.cancelRetry?.();
    this.#fault?.back.fire();
    this.#fault = undefined;
    return result;
  }

  /** What another tab has written meanwhile must not cost the only good tokens, or newer rights. */
  #isCopyNewerThan(text: Text): boolean {
    const [copy, seen, stored] = [this.#copy, this.#seen ?? null, text].map(decode);
    if (!copy || !stored || stored.revision !== seen?.revision) return false;
    return copy.revision !== seen.revision || (copy.askedAt ?? 0) > (stored.askedAt ?? 0);
  }

  #noteFault(error?: Error): void {
    const fault = (this.#fault ??= this.#newFault(error));
    if (fault.cancelRetry || fault.retries === MAX_RETRIES) return;
    const isEarly = fault.retries++ * QUICK_RETRY_MS < BRIEF_FAULT_MS;
    fault.cancelRetry = this.#timers.after(isEarly ? QUICK_RETRY_MS : SLOW_RETRY_MS, () => {
      fault.cancelRetry = undefined;
      this.#askForUpdate();
    });
  }

  #newFault(error?: Error): Fault {
    if (ngDevMode) console.warn('ngx-bearer: storage failed; the session is kept in memory.');
    // The browser denies the store, or has none.
    const isForGood = /Security|Reference/.test(`${error?.name}`);
    const back = new Wakeup();
    const storeRecovery = this.#timers.sleep(BRIEF_FAULT_MS, back.next());
    if (isForGood || this.#isHanging) back.fire();
    return { retries: isForGood ? MAX_RETRIES : 0, storeRecovery, back };
  }
}
