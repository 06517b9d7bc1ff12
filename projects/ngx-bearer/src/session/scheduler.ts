import { Injectable, inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { Page } from '../platform/page';
import { MAX_DELAY_MS, Timers } from '../platform/timers';
import { expiryOf } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';
import { nextStep } from './decisions/next-step';
import { shownIn } from './decisions/tab-state';
import { DEADLINE, ON_START } from './hooks';
import { Profile } from './profile';
import { Refresher } from './refresher';
import { Revoker } from './revoker';
import { SessionState } from './session-state';

/** Background work reports through events and state; its errors have no caller to go to. */
const ignore = (): void => undefined;

/** Keeps the session true without being asked: it restores, renews and ends it on time. */
@Injectable()
export class Scheduler {
  readonly #isOnDemand = inject(SETTINGS).renewal === 'on-demand';
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #profile = inject(Profile);
  readonly #revoker = inject(Revoker);
  readonly #deadline = inject(DEADLINE, { optional: true });
  /** From when a use of the session sets off its next step. */
  #dueAt = Infinity;
  #cancelTimer?: () => void;
  /** The id of the last sign-in whose restore was started. */
  #restoring?: string;

  constructor() {
    const page = inject(Page);
    const state = this.#state;
    if (!page.document) return;
    inject(ON_START, { optional: true });

    state.changes$.subscribe(({ phase, session }) => {
      if (phase === 'restoring' && session && session.id !== this.#restoring) {
        void this.#restore(session);
      }
      this.#plan();
    });
    state.events$.subscribe(({ type }) => {
      if (type === 'refresh-failed') this.#plan();
      if (type === 'signed-in' || type === 'refreshed') this.#loadProfile('if-outdated');
    });
    // A tab that slept, or sat in the back/forward cache, has missed messages and timers.
    page.listen(['online', 'pageshow', 'resume', 'visibilitychange'], ({ type }) => {
      // A tab that is being hidden may be suspended next, and its transaction would block the rest.
      if (type === 'visibilitychange' && page.document?.hidden) return;
      if (type === 'online') {
        this.#refresher.hurry();
        this.#loadProfile('if-outdated');
      }
      void state.sync().then(() => this.#plan());
    });
    void state.sync().then(() => this.#loadProfile('always'));
  }

  /** Timers stop during sleep, so each use of the session asks too. */
  actIfDue(now: number): void {
    if (now >= this.#dueAt) this.#act(now);
  }

  /** Deals with a session that is past its deadline or expired. Resolves with one that is neither. */
  async mend(session: StoredSession): Promise<StoredSession | undefined> {
    if (Date.now() >= this.#state.deadlineOf(session)) {
      await this.#endIfPastDeadline(session);
      if (!this.#state.latest(session)) return undefined;
    }
    if (Date.now() < expiryOf(session)) return session;
    const renewed = await this.#refresher.renew(session);
    // What another tab stored may have expired too, while this one slept.
    return renewed && Date.now() >= expiryOf(renewed) ? this.#refresher.renew(renewed) : renewed;
  }

  async #restore(session: StoredSession): Promise<void> {
    this.#restoring = session.id;
    const mended = await this.mend(session).catch(ignore);
    if (mended && this.#state.lacksProfile(mended))
      await this.#profile.reload(mended).catch(ignore);
    this.#state.reveal(session);
    // The stored profile is as old as the token that was just renewed.
    if (mended?.profile && mended.revision !== session.revision) this.#loadProfile('always');
  }

  #loadProfile(when: 'always' | 'if-outdated'): void {
    const session = shownIn(this.#state.now);
    if (!session || !this.#state.isGood(session)) return;
    if (when === 'always' || session.isProfileOutdated || this.#state.lacksProfile(session)) {
      this.#profile.reload(session).catch(ignore);
    }
  }

  /** Sets the one timer, for whatever is due next. */
  #plan(): void {
    const { session } = this.#state;
    const now = Date.now();
    this.#cancelTimer?.();
    this.#dueAt = Infinity;
    if (!session) return;

    const dueAt = (unused: boolean): number => {
      const step = nextStep({ ...this.#refresher.situationOf(session), unused }, now);
      return Math.min(step.do === 'wait' ? step.until : now, this.#state.deadlineOf(session));
    };
    this.#dueAt = dueAt(false);
    const timerAt = dueAt(this.#isOnDemand);
    if (timerAt === Infinity) return;
    this.#cancelTimer = this.#timers.after(timerAt - now, () =>
      timerAt - now > MAX_DELAY_MS ? this.#plan() : this.#act(timerAt, this.#isOnDemand),
    );
  }

  #act(dueAt: number, unused = false): void {
    const { session } = this.#state;
    if (!session) return;
    this.#dueAt = Infinity;
    this.#cancelTimer?.();
    const step = (): Promise<unknown> => {
      if (this.#state.deadlineOf(session) <= Math.max(dueAt, Date.now())) {
        return this.#endIfPastDeadline(session);
      }
      return unused ? this.#refresher.letLapse(session) : this.#refresher.renew(session);
    };
    step()
      .catch(ignore)
      .finally(() => this.#plan());
  }

  async #endIfPastDeadline(session: StoredSession): Promise<void> {
    const deadline = this.#deadline;
    // Another tab may have put the deadline off.
    const { before, endReason } = await this.#state.update(session, (stored) =>
      deadline && Date.now() >= deadline.at(stored) ? deadline.reason : stored,
    );
    if (before && endReason) void this.#revoker.revoke(before);
  }
}
