import { Injectable, inject, untracked } from '@angular/core';
import { Page } from '../platform/page';
import { MAX_DELAY_MS, Timers } from '../platform/timers';
import type { StoredSession } from '../storage/stored-session';
import { Profile } from './profile';
import { Refresher } from './refresher';
import { SessionState } from './session-state';
import { isExpired } from './session-tokens';
import { SignIn } from './sign-in';

/** Background work reports through events and state; its errors have no caller to go to. */
const ignore = (): void => undefined;

/** Keeps the session true without being asked: it restores, renews and expires it on time. */
@Injectable()
export class Scheduler {
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #profile = inject(Profile);
  readonly #signIn = inject(SignIn);
  #dueAt = Infinity;
  #cancelTimer?: () => void;
  #restoring?: string;

  constructor() {
    if (!this.#page.document) return;
    const state = this.#state;

    state.changes$.subscribe(() => {
      const { current, withheld } = state;
      if (current && withheld && withheld !== this.#restoring) void this.#restore(current);
      this.plan();
    });
    state.events$.subscribe(({ type }) => {
      if (type === 'refresh-failed') this.plan();
      if (type === 'signed-in' || type === 'refreshed') this.#checkProfile(false);
    });
    // A tab that slept, or sat in the back/forward cache, has missed messages and timers.
    this.#page.listen(['online', 'pageshow', 'resume', 'visibilitychange'], ({ type }) => {
      // A tab that is being hidden may be suspended next, and its transaction would block the rest.
      if (type === 'visibilitychange' && this.#page.document?.hidden) return;
      if (type === 'online') {
        this.#refresher.hurry();
        this.#checkProfile(false);
      }
      void state.sync().then(() => this.plan());
    });
    void state.sync().then(() => this.#checkProfile(true));
  }

  /** Resolves when the status has left `restoring`. On the server it never does, so: at once. */
  async ready(): Promise<void> {
    while (this.#page.document && untracked(this.#state.shown) === undefined) {
      await this.#state.nextChange();
    }
  }

  /** The session, if its token can be sent now. Starts a renewal that is due, without waiting. */
  good(): StoredSession | undefined {
    const { current, withheld } = this.#state;
    if (!current || withheld || !this.#state.isGood(current)) return undefined;
    if (Date.now() >= this.#dueAt) this.#act();
    return current;
  }

  /** The signed-in session with a token that can be sent, after any wait that this takes. */
  async usable(): Promise<StoredSession | null> {
    let session = untracked(this.#state.shown);
    if (session === undefined) {
      // The caller acts for the sign-in that is being restored, not for one that replaces it.
      if (this.#page.document && !this.#state.current) await this.#state.nextChange();
      const restored = this.#state.current?.id;
      await this.ready();
      session = untracked(this.#state.shown);
      if (session?.id !== restored) return null;
      // The restore has just tried to renew it, and its callers have waited long enough.
      if (session && isExpired(session)) this.#refresher.throwIfFailed(session);
    }
    return session ? (this.good() ?? this.#mend(session)) : null;
  }

  /** Deals with a session that is idle or expired. */
  async #mend(session: StoredSession): Promise<StoredSession | null> {
    const state = this.#state;
    const isIdle = (stored: StoredSession): boolean => Date.now() >= state.idleLimit(stored);
    if (isIdle(session)) {
      // Another tab may have seen activity.
      let ended: StoredSession | null = null;
      await state.update(
        session,
        (stored) => {
          ended = isIdle(stored) ? stored : null;
          return ended ? null : stored;
        },
        'idle',
      );
      void this.#signIn.revoke(ended);
      if (state.current?.id !== session.id) return null;
    }
    if (!isExpired(session)) return session;
    const renewed = await this.#refresher.renew(session);
    // What another tab stored may have expired too, while this one slept.
    return renewed && isExpired(renewed) ? this.#refresher.renew(renewed) : renewed;
  }

  async #restore(session: StoredSession): Promise<void> {
    this.#restoring = session.id;
    await this.#mend(session)
      .then((mended) =>
        mended && this.#state.lacksProfile(mended) ? this.#profile.reload(mended) : undefined,
      )
      .catch(ignore);
    this.#state.reveal(session);
  }

  #checkProfile(evenIfStored: boolean): void {
    const session = this.good();
    if (session && (evenIfStored || this.#state.lacksProfile(session))) {
      this.#profile.reload(session).catch(ignore);
    }
  }

  /** Sets the one timer, for whatever is due next. */
  plan(): void {
    this.#cancelTimer?.();
    const { current } = this.#state;
    this.#dueAt = current
      ? Math.min(this.#refresher.dueAt(current), this.#state.idleLimit(current))
      : Infinity;
    const delay = this.#dueAt - Date.now();
    if (delay < Infinity) {
      this.#cancelTimer = this.#timers.after(delay, () =>
        delay > MAX_DELAY_MS ? this.plan() : this.#act(),
      );
    }
  }

  #act(): void {
    const { current } = this.#state;
    if (!current) return;
    const forIdleness = this.#state.idleLimit(current) <= this.#dueAt;
    this.#dueAt = Infinity;
    this.#cancelTimer?.();
    (forIdleness ? this.#mend(current) : this.#refresher.renew(current))
      .catch(ignore)
      .finally(() => this.plan());
  }
}
