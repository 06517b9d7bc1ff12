import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { newId } from '../platform/ids';
import { Page } from '../platform/page';
import { Timers, Wakeup } from '../platform/timers';
import { SharedRecord } from '../storage/shared-record';
import { type TabMessage, joinTabs } from '../storage/tab-channel';
import { TabNotes } from '../storage/tab-notes';

/** `find` looks for a session of which nothing is stored. "Who am I" takes a `refresh` turn. */
export type Turn = 'login' | 'find' | 'refresh' | 'logout';

const ALL_TURNS: Turn[] = ['login', 'find', 'refresh', 'logout'];
const WAITS_FOR: Record<Turn, Turn[]> = {
  login: ALL_TURNS,
  find: ALL_TURNS,
  refresh: ['login', 'find'],
  logout: [],
};

/** How long the call of a page that has gone may yet take to set its cookie. */
export const COOKIE_GRACE_MS = 2000;
/** A page that has gone sends no message. */
const LOOK_EVERY_MS = 250;

/**
 * Calls that may set a cookie take turns, in all tabs, or a late reply would replace the cookie of
 * the next user. Each call under way has a note, with the time until which it counts.
 */
export class CookieTurns {
  readonly #settings = inject(SETTINGS);
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #record = inject(SharedRecord);
  readonly #notes = inject(TabNotes);
  readonly #prefix = `ngx-bearer-turn:${this.#settings.storageKey}:`;
  readonly #turnEnded = new Wakeup();
  readonly #tellTabs?: (message: TabMessage) => void;
  readonly #own = new Map<string, Turn>();

  constructor() {
    const page = this.#page;
    if (!this.#notes.isInUse) return;
    this.#tellTabs = joinTabs(this.#prefix, page.alive, () => this.#turnEnded.fire());
    page.alive.addEventListener('abort', () =>
      this.#own.forEach((_, key) => this.#notes.remove(key)),
    );
    // Only a refresh and a logout are sent so that they outlive the page.
    page.listen(['pagehide'], () =>
      this.#own.forEach((turn, key) => this.#note(key, turn === 'login' ? 0 : COOKIE_GRACE_MS)),
    );
  }

  /** Does the work in its turn, or after `timeoutMs` in any case. If nothing is in the way: at once. */
  async inTurn<T>(turn: Turn, work: () => Promise<T>): Promise<T> {
    const startedAt = Date.now();
    while (this.isUnderWay(...WAITS_FOR[turn]) && this.hasPatience(startedAt)) await this.nextEnd();
    const key = `${this.#prefix}${turn}:${newId()}`;
    this.#own.set(key, turn);
    this.#note(key);
    try {
      return await work();
    } finally {
      // The turn lasts until its result is stored: other tabs can't see what is in memory alone.
      this.#record.afterStoreRecovery(() => this.#endTurn(key));
    }
  }

  /** Whether any tab has one of these turns. */
  isUnderWay(...turns: Turn[]): boolean {
    const keys = turns.flatMap((turn) => this.#notes.keys(`${this.#prefix}${turn}:`));
    const over = keys.filter((key) => Date.now() >= Number(this.#notes.get(key)));
    for (const key of over) this.#notes.remove(key);
    return keys.length > over.length;
  }

  /** Whether a wait that began at this time may go on. */
  hasPatience(startedAt: number): boolean {
    return Math.abs(Date.now() - startedAt) < this.#settings.timeoutMs && !this.#page.alive.aborted;
  }

  /** Resolves when a turn may have ended. */
  nextEnd(): Promise<unknown> {
    return this.#timers.sleep(LOOK_EVERY_MS, this.#turnEnded.next());
  }

  /** Gives this tab's turns their whole time again, after a wait within them. */
  prolong(): void {
    this.#own.forEach((_, key) => this.#note(key));
  }

  #endTurn(key: string): void {
    this.#own.delete(key);
    this.#notes.remove(key);
    this.#turnEnded.fire();
    this.#tellTabs?.({});
  }

  #note(key: string, forMs = 2 * this.#settings.timeoutMs): void {
    this.#notes.set(key, Date.now() + forMs);
  }
}
