import type { Timers } from '../platform/timers';
import { decode } from '../record/stored-session';
import type { AtomicStore } from './atomic-store';

type Text = string | null;

/** `overrule` is a login or logout: it beats whatever the store holds, however late it gets there. */
export type WriteMode = 'overrule' | 'amend';

/**
 * A store that never fails. While the real one throws or hangs, changes go to a copy in memory,
 * which is saved when the store works again. Takes one update at a time.
 */
export class FallbackStore {
  readonly #store: AtomicStore;
  readonly #timers: Timers;
  readonly #timeoutMs: number;
  readonly #onRecovery: () => void;
  #copy: Text = null;
  /** What the store held when it was last reached. Until it holds another text, the copy is newer. */
  #seen?: Text;
  #isOverruling = false;
  #isHanging = false;

  constructor(store: AtomicStore, timers: Timers, timeoutMs: number, onRecovery: () => void) {
    this.#store = store;
    this.#timers = timers;
    this.#timeoutMs = timeoutMs;
    this.#onRecovery = onRecovery;
  }

  /** Whether the real store holds this piece of text, as far as is known. */
  holds(piece: string): boolean {
    return !!this.#seen?.includes(piece);
  }

  /** @param change - Must be pure: after a failed write it runs again. */
  async update<T extends { text: Text }>(change: (text: Text) => T, mode: WriteMode): Promise<T> {
    const saved = this.#isHanging ? undefined : await this.#inTime(this.#save(change));
    this.#isOverruling = !saved && (this.#isOverruling || mode === 'overrule');
    const result = saved ?? change(this.#copy);
    this.#copy = result.text;
    return result;
  }

  async #save<T extends { text: Text }>(change: (text: Text) => T): Promise<T | undefined> {
    let result: T | undefined;
    try {
      await this.#store((stored) => {
        const isFromNewerRelease = stored !== this.#seen && decode(stored) === undefined;
        if (this.#isHanging || isFromNewerRelease) return stored;
        if (stored !== this.#seen && !this.#isOverruling) this.#copy = stored;
        this.#seen = stored;
        result = change(this.#copy);
        return result.text;
      });
    } catch {
      if (ngDevMode) console.warn('ngx-bearer: storage failed; the session is kept in memory.');
      return undefined;
    }
    if (result) this.#seen = result.text;
    return result;
  }

  async #inTime<T>(saving: Promise<T>): Promise<T | undefined> {
    // Two halves, because the first runs out at once in a tab that was frozen meanwhile.
    const half = (): Promise<T> => this.#timers.within(this.#timeoutMs / 2, saving);
    try {
      return await half().catch(half);
    } catch {
      this.#isHanging = true;
      void saving.then(() => {
        this.#isHanging = false;
        this.#onRecovery();
      });
      return undefined;
    }
  }
}
