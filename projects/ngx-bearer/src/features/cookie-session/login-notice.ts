import { Injectable, inject } from '@angular/core';
import {
  Page,
  SETTINGS,
  SessionState,
  type TabMessage,
  Timers,
  tryOrUndefined,
  joinTabs,
} from '../../core';
import { OpenRequests } from './open-requests';

/**
 * Has a login wait until the other tabs know of it: a busy one would send its user's request with the
 * next user's cookie. A tab that trusts its own state holds a shared Web Lock, which the login waits for.
 */
@Injectable()
export class LoginNotice {
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #name = `ngx-bearer-login:${inject(SETTINGS).storageKey}`;
  readonly #locks?: LockManager;
  readonly #tellTabs?: (message: TabMessage) => void;
  #mayBeBehind = false;
  #release?: () => void;

  constructor() {
    const page = this.#page;
    if (!page.document) return;
    const open = inject(OpenRequests);
    this.#locks = tryOrUndefined(() => navigator.locks);
    this.#tellTabs = joinTabs(this.#name, page.alive, () => {
      this.#mayBeBehind = true;
      void open.whenWritesAreDone().then(() => this.#letGo());
    });
    // A page that was frozen or hidden may have messages of other tabs still to read.
    page.listen(['freeze', 'pagehide', 'visibilitychange'], () => this.#letGo());
    page.alive.addEventListener('abort', () => this.#letGo());
    inject(SessionState).changes$.subscribe(({ phase }) => {
      if (phase === 'signed-in') this.#hold();
    });
  }

  /** Whether this tab must read the record before it sends as its user. */
  get mayBeBehind(): boolean {
    return this.#mayBeBehind || !!this.#page.document?.hidden;
  }

  noteCaughtUp(): void {
    this.#mayBeBehind = false;
    this.#hold();
  }

  /** Resolves when every visible tab has heard and its writes are done, or after `timeoutMs`. */
  async give(): Promise<void> {
    if (!this.#locks) return;
    this.#tellTabs?.({});
    this.#letGo();
    const patience = new AbortController();
    const heard = this.#locks.request(this.#name, { signal: patience.signal }, () => undefined);
    await this.#timers.sleep(
      this.#timeoutMs,
      heard.catch(() => undefined),
    );
    patience.abort();
  }

  #hold(): void {
    // A hidden page may be suspended unawares, and would then hold up every login.
    if (this.#release || this.mayBeBehind || this.#page.alive.aborted) return;
    const held = new Promise<void>((resolve) => (this.#release = resolve));
    this.#locks?.request(this.#name, { mode: 'shared' }, () => held).catch(() => undefined);
  }

  #letGo(): void {
    this.#mayBeBehind = true;
    this.#release?.();
    this.#release = undefined;
  }
}
