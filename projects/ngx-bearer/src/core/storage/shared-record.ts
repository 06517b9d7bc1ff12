import { inject } from '@angular/core';
import { Subject } from 'rxjs';
import { SETTINGS } from '../config/settings';
import { ATOMIC_STORE, MESSAGE_CODEC } from '../hooks';
import { hasMark, setMark } from '../platform/marks';
import { Page } from '../platform/page';
import { type Action, reduce } from '../record/reduce';
import {
  type SignOutReason,
  type StoredSession,
  decode,
  encode,
  withoutSecrets,
} from '../record/stored-session';
import { FallbackStore } from './fallback-store';
import { indexedDbStore } from './indexed-db-store';
import { type TabMessage, joinTabs } from './tab-channel';
import { UnstoredFields } from './unstored-fields';

type Session = StoredSession | null;

export interface Update {
  before: Session;
  after: Session;
  endReason?: SignOutReason;
}

/** An update, as it goes to the store. */
interface Write extends Update {
  read: string | null;
  text: string | null;
  /** The sign-in that the store held. */
  storedId?: string;
  used?: TabMessage[];
}

/** The session that all tabs share. Every update is atomic, and tells the other tabs. */
export class SharedRecord {
  /** Emits when the record may have changed behind this tab's back. */
  readonly news$ = new Subject<TabMessage>();

  readonly #settings = inject(SETTINGS);
  readonly #store?: FallbackStore;
  readonly #tell?: (message: TabMessage) => void;
  readonly #unstored = this.#settings.storage === 'memory' ? new UnstoredFields() : undefined;
  readonly #codec = inject(MESSAGE_CODEC, { optional: true });
  #queue: Promise<unknown> = Promise.resolve();
  #session: Session = null;
  /** The text that `#session` stands for; `undefined` until the first read. */
  #text?: string | null;
  /** The id of a login whose write has yet to end. */
  #arriving?: string;
  /** How many logouts have yet to be written. */
  #endings = 0;

  constructor() {
    const { storageKey, endsWithPage } = this.#settings;
    const { document, alive } = inject(Page);
    if (!document || endsWithPage) return;

    const store = inject(ATOMIC_STORE, { optional: true }) ?? indexedDbStore(storageKey);
    this.#store = new FallbackStore(store, () => {
      if (!alive.aborted) this.news$.next({});
    });

    this.#tell = joinTabs(storageKey, alive, (message) => {
      this.#unstored?.hear(this.#codec?.decode(message) ?? message);
      this.news$.next(message);
    });
  }

  /** Only while the store is down. Resolves when it is back, or the fault has lasted too long to wait for. */
  get storeRecovery(): Promise<unknown> | undefined {
    return this.#store?.storeRecovery;
  }

  /** The result of the last update. A logout counts from its call, ahead of its write. */
  get session(): Session {
    return this.#endings ? null : this.#session;
  }

  /** Runs at once if the store works. Else when it is back, or the fault has lasted too long to wait for. */
  afterStoreRecovery(run: () => void): void {
    if (this.storeRecovery) void this.storeRecovery.then(run);
    else run();
  }

  /** Actions take turns. One that throws changes nothing, and holds up no other. */
  dispatch(action: Action): Promise<Update> {
    const store = this.#store;
    if (store) {
      const saving = this.#queue.then(() => this.#save(store, action));
      this.#queue = saving.catch(() => undefined);
      return saving;
    }
    const update = this.#apply(action, this.#session);
    this.#session = update.after;
    return Promise.resolve(update);
  }

  /** Stores a login. */
  begin(session: StoredSession): Promise<Update> {
    this.#arriving = session.id;
    return this.dispatch({ type: 'signed-in', session });
  }

  /** Stores a logout. It holds from this call on, even if the page unloads before the write. */
  async end(reason: SignOutReason): Promise<Update> {
    const action = { type: 'signed-out', reason } as const;
    if (!this.#store) return this.dispatch(action);
    // A sign-in that never reached the store can't come back, and its mark would stay for ever.
    const id = this.#session?.id;
    if (id && this.#store.holds(id)) setMark(id, 'ended');
    if (this.#arriving) setMark(this.#arriving, 'ended');
    // Before the first read the id is unknown, so the mark is for whatever is stored.
    if (!this.#store.hasBeenRead) setMark(this.#settings.storageKey, 'ended');
    // The server may refuse the other tabs before the write is done, and they must know why.
    this.#tell?.({ note: reason, id });
    this.#endings++;
    return this.dispatch(action).finally(() => this.#endings--);
  }

  #apply(action: Action, before: Session): Update {
    const result = reduce(before, action, Date.now(), this.#settings.contract);
    return typeof result === 'string'
      ? { before, after: null, endReason: result }
      : { before, after: result };
  }

  async #save(store: FallbackStore, action: Action): Promise<Update> {
    const { storageKey } = this.#settings;
    const mode = action.type === 'read' || 'signIn' in action ? 'amend' : 'overrule';
    const wasDown = !!store.storeRecovery;
    const isFirstRead = !store.hasBeenRead;
    const update = await store.update(
      (read) => this.#plan(action, read, this.#open(read, isFirstRead)),
      mode,
      (write) => this.#announce(write),
    );
    const { after, read, text, used } = update;
    this.#text = text;
    this.#unstored?.forget(used);
    if (after?.id === this.#arriving) this.#arriving = undefined;

    const isDown = !!store.storeRecovery;
    const replaced = after && read?.includes(after.id) ? null : decode(read);
    const ended = [replaced, this.#session].filter((old) => old && old.id !== after?.id);
    for (const old of ended) if (old && !store.holds(old.id)) setMark(old.id, '');
    if (!isDown && (ended.length || mode === 'overrule' || wasDown)) setMark(storageKey, '');

    this.#session = after;
    // A tab whose store is down has nothing to show the others until it is back.
    if (!isDown && (text !== read || wasDown)) this.#tell?.({});
    return update;
  }

  #plan(action: Action, read: string | null, stored: Session): Write {
    const { whole = stored, used } =
      (stored && this.#unstored?.complete(stored, this.#session)) ?? {};
    const update = this.#apply(action, whole);
    const { after } = update;
    const text = encode(after && this.#unstored ? withoutSecrets(after) : after);
    return { ...update, read, text, storedId: stored?.id, used };
  }

  /** Goes ahead of the write, so that a tab which reads the new text knows what it stands for. */
  #announce({ before, after, endReason, storedId }: Write): void {
    if (endReason) this.#tell?.({ note: endReason, id: before?.id });
    if (!after) return;
    const news = this.#unstored?.newsOf(storedId, before, after);
    if (news) this.#tell?.(this.#codec?.encode(news) ?? news);
    if (!after.remember && after.id !== storedId) setMark(after.id, 'live');
  }

  /** The session that a stored text stands for. */
  #open(text: string | null, isFirstRead: boolean): Session {
    const { storageKey } = this.#settings;
    if (text === this.#text) return this.#session;
    const stored = decode(text);
    if (!stored) return null;
    // A tab that is logging out ignores the `ended` marks, since it must revoke the stored tokens.
    if (!this.#endings && [stored.id, storageKey].some((id) => hasMark(id, 'ended'))) return null;

    // Only a page that has just loaded can have outlived the browser. Later, a missing mark
    // means that another tab's mark is still on its way here.
    if (isFirstRead && !stored.remember && !hasMark(stored.id, 'live')) return null;
    return stored;
  }
}
