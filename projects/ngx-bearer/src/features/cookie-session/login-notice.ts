import { Injectable, inject } from '@angular/core';
import {
  Page,
  SETTINGS,
  SessionState,
  type TabMessage,
  Timers,
  joinTabs,
  tryOrUndefined,
} from '../../core';
import { OpenRequests } from './open-requests';

/**
 * Has a login wait until the other tabs know of it, and their writes are done. It waits for a shared
 * Web Lock, which a tab holds while it trusts its own state or has a write out.
 */
@Injectable()
export class LoginNotice {
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #open = inject(OpenRequests);
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #name = `ngx-bearer-login:${inject(SETTINGS).storageKey}`;
  readonly #locks?: LockManager;
  readonly #tellTabs?: (message: TabMessage) => void;
  /** How often this tab may have fallen behind the record, and up to which of those it has caught up. */
  #setbacks = 0;
  #caughtUpWith = 0;
  #isGivingNotice = false;
  #release?: () => void;

  constructor() {
    const page = this.#page;
    if (!page.document) return;
    this.#locks = tryOrUndefined(() => navigator.locks);
    this.#tellTabs = joinTabs(this.#name, page.alive, () => this.#fallBehind());
    // A page that was frozen or hidden may have messages of other tabs still to read.
    page.listen(['freeze', 'pagehide', 'visibilitychange'], ({ type }) => {
      this.#fallBehind();
      // It can't finish a write either.
      if (type !== 'visibilitychange') this.#letGo();
    });
    page.alive.addEventListener('abort', () => this.#letGo());
    this.#state.changes$.subscribe(() => this.#holdIfNeeded());
    this.#open.writesChanged$.subscribe(() => this.#holdIfNeeded());
  }

  get mayBeBehind(): boolean {
    return this.#caughtUpWith < this.#setbacks;
  }

  /** Reads the record. That takes no turn, so a tab that is frozen meanwhile holds up nobody. */
  async catchUp(): Promise<void> {
    const setbacks = this.#setbacks;
    await this.#state.sync();
    this.#caughtUpWith = setbacks;
    this.#holdIfNeeded();
  }

  /** Resolves when every visible tab has heard and all writes are done, or after `timeoutMs`. */
  async give(): Promise<void> {
    this.#tellTabs?.({});
    this.#isGivingNotice = true;
    this.#holdIfNeeded();
    const patience = new AbortController();
    const heard = this.#locks?.request(this.#name, { signal: patience.signal }, () => undefined);
    await this.#timers.sleep(
      this.#timeoutMs,
      Promise.allSettled([heard, this.#open.whenWritesAreDone()]),
    );
    patience.abort();
    this.#isGivingNotice = false;
    this.#holdIfNeeded();
  }

  #fallBehind(): void {
    this.#setbacks++;
    this.#holdIfNeeded();
  }

  #holdIfNeeded(): void {
    const { document, alive } = this.#page;
    // A hidden page may be suspended unawares, and would then hold up every login.
    const trustsItsState = !this.mayBeBehind && !document?.hidden && !this.#isGivingNotice;
    if (alive.aborted || !(trustsItsState || this.#open.hasWrites)) return this.#letGo();
    if (this.#release) return;
    const held = new Promise<void>((resolve) => (this.#release = resolve));
    this.#locks?.request(this.#name, { mode: 'shared' }, () => held).catch(() => undefined);
  }

  #letGo(): void {
    this.#release?.();
    this.#release = undefined;
  }
}
