import { Injectable, inject } from '@angular/core';
import { Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { hasMark, setMark } from '../platform/marks';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import {
  type StoredSession,
  decode,
  encode,
  sharedFields,
  withoutSecrets,
} from '../record/stored-session';
import { ATOMIC_STORE } from './atomic-store';
import { FallbackStore, type WriteMode } from './fallback-store';
import { indexedDbStore } from './indexed-db-store';
import { type TabMessage, joinTabs } from './tab-channel';

type Session = StoredSession | null;

/** Gives the new record, or a note that says why it is removed. Must be pure: it may run twice. */
export type Change<Note> = (stored: Session) => Session | Note;

export interface Update<Note> {
  before: Session;
  after: Session;
  note?: Note;
}

/** The session that all tabs share. Every update is atomic, and tells the other tabs. */
@Injectable()
export class SharedRecord<Note extends string> {
  /** Emits when the record may have changed behind this tab's back. */
  readonly news$ = new Subject<TabMessage<Note>>();

  readonly #settings = inject(SETTINGS);
  readonly #store?: FallbackStore;
  readonly #tell?: (message: TabMessage<Note>) => void;
  #queue: Promise<unknown> = Promise.resolve();
  /** In cookie mode it has the token, which the text lacks. */
  #session: Session = null;
  /** The text that `#session` stands for; `undefined` until the first read. */
  #text?: string | null;
  /** The id of a login whose write has yet to end. */
  #arriving?: string;
  /** A tab that logs out reads past its own marks, since it must revoke the stored tokens. */
  #isEnding = false;

  constructor() {
    const { storageKey, endsWithPage, timeoutMs } = this.#settings;
    const { document, alive } = inject(Page);
    if (!document || endsWithPage) return;

    const store = inject(ATOMIC_STORE, { optional: true }) ?? indexedDbStore(storageKey);
    this.#store = new FallbackStore(store, inject(Timers), timeoutMs, () => {
      if (!alive.aborted) this.news$.next({});
    });
    this.#tell = joinTabs<Note>(storageKey, alive, (message) => {
      const { held } = message;
      if (held) void this.#inTurn(() => ([this.#session, this.#text] = [held, '']));
      this.news$.next(message);
    });
  }

  /** False for a session that lives in this tab's memory alone. */
  get isShared(): boolean {
    return !!this.#store;
  }

  /** Never rejects. */
  update(change: Change<Note>, mode: WriteMode = 'amend'): Promise<Update<Note>> {
    return this.#inTurn(async () => {
      const update = await (this.#store
        ? this.#updateStore(this.#store, change, mode)
        : applied(change, this.#session));
      this.#session = update.after;
      return update;
    });
  }

  /** Stores a login. */
  begin(session: StoredSession): Promise<Update<Note>> {
    if (this.#store && !session.remember) setMark(session.id, 'live');
    this.#arriving = session.id;
    return this.update(() => session, 'overrule');
  }

  /** Stores a logout. It holds from this call on, even if the page unloads before the write. */
  async end(note: Note): Promise<Update<Note>> {
    if (this.#store) {
      // A sign-in that never reached the store can't come back, and its mark would stay for ever.
      const id = this.#session?.id;
      if (id && this.#store.holds(id)) setMark(id, 'ended');
      if (this.#arriving) setMark(this.#arriving, 'ended');
      // Before the first read the id is unknown, so the mark is for whatever is stored.
      if (this.#text === undefined) setMark(this.#settings.storageKey, 'ended');
    }
    this.#isEnding = true;
    const update = await this.update(() => note, 'overrule');
    this.#isEnding = false;
    return update;
  }

  #inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(task);
    this.#queue = result;
    return result;
  }

  async #updateStore(
    store: FallbackStore,
    change: Change<Note>,
    mode: WriteMode,
  ): Promise<Update<Note>> {
    const { cookieMode, storageKey } = this.#settings;
    const update = await store.update((read) => {
      const { before, after, note } = applied(change, this.#open(read));
      // Sent ahead of the write, so that a tab which finds the record gone knows why.
      if (note) this.#tell?.({ note, id: before?.id });
      const text = encode(after && cookieMode ? withoutSecrets(after) : after);
      return { before, after, note, read, text };
    }, mode);
    const { before, after, read, text } = update;
    this.#text = text;
    if (after?.id === this.#arriving) this.#arriving = undefined;

    const replaced = after && read?.includes(after.id) ? null : decode(read);
    const ended = [replaced, this.#session].filter((old) => old && old.id !== after?.id);
    for (const old of ended) if (old && !store.holds(old.id)) setMark(old.id, '');
    if (ended.length || mode === 'overrule') setMark(storageKey, '');

    const hasNewToken = cookieMode && after?.revision !== before?.revision;
    if (text !== read || hasNewToken) this.#tell?.({ held: hasNewToken ? after : null });
    return update;
  }

  /** The session that a stored text stands for. */
  #open(text: string | null): Session {
    const { cookieMode, storageKey } = this.#settings;
    const held = this.#session;
    if (text === this.#text) return held;
    const stored = decode(text);
    if (!stored) return null;
    if (!this.#isEnding && [stored.id, storageKey].some((id) => hasMark(id, 'ended'))) return null;

    // Only a page that has just loaded can have outlived the browser. Later, a missing mark
    // means that another tab's cookie is still on its way here.
    if (this.#text === undefined && !stored.remember && !hasMark(stored.id, 'live')) return null;
    return cookieMode && held?.id === stored.id ? { ...held, ...sharedFields(stored) } : stored;
  }
}

function applied<Note extends string>(change: Change<Note>, before: Session): Update<Note> {
  const result = change(before);
  return typeof result === 'string'
    ? { before, after: null, note: result }
    : { before, after: result };
}
