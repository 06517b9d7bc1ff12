import { inject } from '@angular/core';
import { FIND_SESSION, FIND_VISITOR, ON_START, injectAll } from '../hooks';
import { Page } from '../platform/page';
import type { StoredSession } from '../record/stored-session';
import { Renewer } from '../renewal/renewer';
import { Scheduler } from '../renewal/scheduler';
import { SharedRecord } from '../storage/shared-record';
import { Profile } from './profile';
import { SessionState } from './session-state';
import { shownIn } from './tab-state';

/** Brings a session into use that this tab finds in the record, at start-up or later. */
export class Restore {
  readonly #page = inject(Page);
  readonly #record = inject(SharedRecord);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #profile = inject(Profile);
  readonly #findVisitor = inject(FIND_VISITOR, { optional: true });
  /** The last sign-in whose restore was started. */
  #signInId?: string;

  constructor() {
    if (!this.#page.document) return;
    inject(Scheduler);
    injectAll(ON_START);
    this.#state.changes$.subscribe(({ phase, session }) => {
      const isNew = session && session.id !== this.#signInId;
      if (phase === 'restoring' && isNew) void this.#restore(session);
    });
    void this.#startUp(injectAll(FIND_SESSION));
  }

  /** Resolves when the status has left `restoring`. On the server it may never do so. */
  whenDone(): Promise<void> {
    if (!this.#page.document) return this.#findVisitor?.() ?? Promise.resolve();
    return this.#state.until(() => this.#state.now.phase !== 'restoring');
  }

  /** Resolves with the sign-in that is being restored, unless it ends or is replaced meanwhile. */
  async restoredSession(): Promise<StoredSession | undefined> {
    if (this.#page.document && !this.#state.session) await this.#state.nextChange();
    const restoring = this.#state.session;
    await this.whenDone();
    const session = shownIn(this.#state.now);
    return !this.#page.document || session?.id === restoring?.id ? session : undefined;
  }

  async #startUp(finders: (() => Promise<unknown>)[]): Promise<void> {
    await this.#state.sync();
    if (this.#record.storeRecovery) await this.#record.storeRecovery.then(() => this.#state.sync());
    const stored = this.#state.session;
    if (!stored) {
      for (const find of finders) if (!this.#state.session) await find();
      return this.#state.finishRestore();
    }

    await this.whenDone();
    // The stored profile may be days old, so it is loaded again in the background.
    const session = this.#state.latest(stored);
    if (session?.profile && session.profile === stored.profile) this.#profile.loadInBackground();
  }

  /** The app does not see the session until it has a good token and a profile, or can't get them. */
  async #restore(session: StoredSession): Promise<void> {
    this.#signInId = session.id;
    try {
      const renewed = await this.#renewer.renewIfExpired(session);
      if (renewed && this.#state.lacksProfile(renewed)) await this.#profile.load(renewed);
    } catch {
      // An outage ends no session. The scheduler tries again.
    }
    this.#state.finishRestore(session);
  }
}
