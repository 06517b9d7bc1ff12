import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { AT_DEADLINE } from '../hooks';
import { Page } from '../platform/page';
import { MAX_DELAY_MS, Timers } from '../platform/timers';
import { SessionState } from '../session/session-state';
import { nextStep } from './policy';
import { Renewer } from './renewer';

/** Renews and ends the session on time, without being asked. */
export class Scheduler {
  readonly #isOnDemand = inject(SETTINGS).renewal === 'on-demand';
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #atDeadline = inject(AT_DEADLINE, { optional: true });
  /** From when a use of the session sets off its next step. */
  #dueAt = Infinity;
  #cancelTimer?: () => void;

  constructor() {
    const page = inject(Page);
    const state = this.#state;
    if (!page.document) return;

    state.changes$.subscribe(() => this.#plan());
    state.events$.subscribe(({ type }) => {
      if (type === 'refresh-failed') this.#plan();
    });
    // A tab that slept, or sat in the back/forward cache, has missed messages and timers.
    page.listen(['online', 'pageshow', 'resume', 'visibilitychange'], ({ type }) => {
      // A tab that is being hidden may be suspended next, and its transaction would block the rest.
      if (type === 'visibilitychange' && page.document?.hidden) return;
      if (type === 'online') this.#renewer.skipBackoff();
      void state.sync().then(() => this.#plan());
    });
  }

  /** Timers stop during sleep, so each use of the session asks too. */
  actIfDue(now: number): void {
    if (now >= this.#dueAt) this.#act(now);
  }

  /** Sets the one timer, for whatever is due next. */
  #plan(): void {
    const { session } = this.#state;
    const now = Date.now();
    this.#cancelTimer?.();
    this.#dueAt = Infinity;
    if (!session) return;

    const dueAt = ({ unused }: { unused: boolean }): number => {
      const step = nextStep({ ...this.#renewer.situationOf(session), unused }, now);
      return Math.min(step.do === 'wait' ? step.until : now, this.#state.deadlineOf(session));
    };
    this.#dueAt = dueAt({ unused: false });
    const timerAt = dueAt({ unused: this.#isOnDemand });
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
    const isPastDeadline = this.#state.deadlineOf(session) <= Math.max(dueAt, Date.now());
    const step = async (): Promise<unknown> => {
      if (isPastDeadline) return this.#atDeadline?.(session);
      return unused ? this.#renewer.letLapse(session) : this.#renewer.renew(session);
    };
    // A failure is reported as an event, and has no caller to go to.
    step()
      .catch(() => undefined)
      .finally(() => this.#plan());
  }
}
