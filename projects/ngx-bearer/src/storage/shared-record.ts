import { Injectable, inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { ATOMIC_STORE, type AtomicStore } from './atomic-store';
import { indexedDbStore } from './indexed-db-store';
import { hasMark, setMark } from './session-mark';
import { type StoredSession, decode, encode, withoutSecrets } from './stored-session';

/** Must be pure: it runs again on the copy in memory when the store fails. */
export type Change = (session: StoredSession | null) => StoredSession | null;

/**
 * The record that all tabs share. Every update is atomic and tells the other tabs. While the
 * store fails, updates go to a copy in memory, which is saved when the store works again.
 */
@Injectable()
export class SharedRecord<Note> {
  /** Called when the record may have changed behind this tab's back. */
  onChange?: (note?: Note) => void;

  readonly #settings = inject(SETTINGS);
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  /** Unset for pure memory, and while the store hangs. */
  #store?: AtomicStore;
  #channel?: BroadcastChannel;
  #queue: Promise<unknown> = Promise.resolve();
  #session: StoredSession | null = null;
  /** The text last read or written. While the store still holds it, `#session` is the truth. */
  #seen?: string | null;
  #opened = false;
  /** A login or logout in this tab that has yet to reach the store. It beats what is there. */
  #overruling = false;

  constructor() {
    const { storage, storageKey, cookieMode } = this.#settings;
    if (!this.#page.document || (storage === 'memory' && !cookieMode)) return;

    this.#store = inject(ATOMIC_STORE, { optional: true }) ?? indexedDbStore(storageKey);
    // Some test environments have a document and no channel.
    if (typeof BroadcastChannel === 'undefined') return;
    this.#channel = new BroadcastChannel(`ngx-bearer:${storageKey}`);
    this.#channel.onmessage = ({ data }: MessageEvent<{ note?: Note; held?: StoredSession }>) => {
      this.#queue = this.#queue.then(() => {
        if (!data?.held) return;
        this.#session = data.held;
        this.#seen = undefined;
      });
      this.onChange?.(data?.note);
    };
    this.#page.alive.addEventListener('abort', () => this.#channel?.close());
  }

  /**
   * Resolves with the record after the change, and never rejects.
   *
   * @param note - What to tell the other tabs if the change removes the record.
   */
  update(change: Change, note?: Note, overrule = false): Promise<StoredSession | null> {
    const result = this.#queue.then(() => this.#apply(change, note, overrule));
    this.#queue = result;
    return result;
  }

  /** Marks a sign-in at once, ahead of any write. */
  mark(id: string, mark: 'live' | 'ended'): void {
    // A sign-in that never reached the store can't come back, and its mark would never be removed.
    const needed = mark === 'live' ? this.#channel : this.#seen?.includes(id);
    if (needed) setMark(this.#page.document, id, mark);
  }

  async #apply(
    change: Change,
    note: Note | undefined,
    overrule: boolean,
  ): Promise<StoredSession | null> {
    const { cookieMode, timeoutMs } = this.#settings;
    const store = this.#store;
    let found = this.#session;
    let next: StoredSession | null | undefined;
    let waiting = true;

    if (store) {
      let read: string | null = null;
      let written: string | null | undefined;
      const writing = (async (): Promise<void> => {
        await store((stored) => {
          const opened = waiting ? this.#open(stored) : undefined;
          if (opened === undefined) return stored;
          read = stored;
          next = change((found = opened));
          // Sent ahead of the write, so that a tab which finds the record gone knows why.
          // A logout is news even if the record was gone: other tabs may still hold the session.
          if (note && !next && (found || overrule)) this.#tell({ note });
          return (written = encode(next && cookieMode ? withoutSecrets(next) : next));
        });
        if (written === undefined) return;
        this.#seen = written;
        if (waiting) this.#overruling = overrule = false;
        for (const old of [decode(read), this.#session]) {
          if (waiting && old && old.id !== next?.id) setMark(this.#page.document, old.id, '');
        }
        if (written === read) return;
        const renewed = cookieMode && next?.revision !== found?.revision;
        this.#tell({ held: renewed && next });
      })().catch(() => {
        if (ngDevMode) console.warn('ngx-bearer: storage failed; the session is kept in memory.');
      });

      // Two halves, because the first runs out at once in a tab that was frozen meanwhile.
      const half = (): Promise<void> => this.#timers.within(timeoutMs / 2, writing);
      await half()
        .catch(half)
        .catch(() => {
          waiting = false;
          this.#store = undefined;
          void writing.then(() => {
            this.#store = store;
            if (!this.#page.alive.aborted) this.onChange?.();
          });
        });
    }
    this.#overruling ||= overrule;
    return (this.#session = next === undefined ? change(found) : next);
  }

  /** A destroyed app has closed its channel, but may still save a late reply or a logout. */
  #tell(message: object): void {
    const channel = this.#channel;
    if (!channel || !this.#page.alive.aborted) return channel?.postMessage(message);
    const once = new BroadcastChannel(channel.name);
    once.postMessage(message);
    once.close();
  }

  /** The session that a stored text stands for; `undefined` if the text must be left alone. */
  #open(text: string | null): StoredSession | null | undefined {
    const stored = decode(text);
    const held = this.#session;
    if (stored === undefined) return undefined;
    if (text === this.#seen || this.#overruling) return held;

    // Only a page that has just loaded can have outlived the browser. Later, a missing mark
    // means that another tab's cookie is still on its way here.
    const firstRead = !this.#opened;
    this.#opened = true;
    const marked = (mark: 'live' | 'ended'): boolean =>
      !!stored && hasMark(this.#page.document, stored.id, mark);
    if (!stored || marked('ended') || (firstRead && !stored.remember && !marked('live')))
      return null;

    return this.#settings.cookieMode && held?.id === stored.id
      ? { ...held, leasedAt: stored.leasedAt, activeAt: stored.activeAt }
      : stored;
  }
}
