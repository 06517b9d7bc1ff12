import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { newId } from '../platform/ids';
import { Page } from '../platform/page';
import { Timers, Wakeup } from '../platform/timers';
import { type TabMessage, joinTabs } from '../storage/tab-channel';
import type { Turn } from './session-kind';

/** How long the call of a page that has gone may yet take to set its cookie. */
export const COOKIE_GRACE_MS = 2000;
/** A page that has gone sends no message. */
const LOOK_EVERY_MS = 250;

/**
 * Calls that may set a cookie take turns, in all tabs, or a late reply would replace the cookie of
 * the next user. Each call under way is noted in localStorage, which outlives the record and the page.
 */
export class CookieTurns {
  readonly #settings = inject(SETTINGS);
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);

  readonly #prefix = `ngx-bearer-turn:${this.#settings.storageKey}:`;

  readonly #unheardKey = `ngx-bearer-logout:${this.#settings.storageKey}`;
  /** For each call, the time until which it counts. On the server there is no board. */
  readonly #board?: Record<string, string>;
  readonly #turnEnded = new Wakeup();
  readonly #tellTabs?: (message: TabMessage) => void;
  readonly #own = new Map<string, Turn>();

  constructor() {
    const page = this.#page;
    if (!page.document) return;
    this.#board = tryOrUndefined(() => localStorage) ?? {};
    this.#tellTabs = joinTabs(this.#prefix, page.alive, () => this.#turnEnded.fire());
    page.alive.addEventListener('abort', () => this.#own.forEach((_, key) => this.#note(key)));
    // Only a refresh and a logout are sent so that they outlive the page.
    page.listen(['pagehide'], () =>
      this.#own.forEach((turn, key) => this.#note(key, turn === 'login' ? 0 : COOKIE_GRACE_MS)),
    );
  }

  get isLogoutUnheard(): boolean {
    return !!this.#board?.[this.#unheardKey];
  }

  /** Only in cookie mode can a cookie bring a session back. */
  noteLogout(outcome: 'unheard' | 'settled'): void {
    const matters = outcome === 'unheard' && this.#settings.storage === 'memory';
    this.#note(this.#unheardKey, matters ? Infinity : 0);
  }

  /** Does the work in its turn, or after `timeoutMs` in any case. If nothing is in the way: at once. */
  async inTurn<T>(
    turn: Turn,
    work: () => Promise<T>,
    endLater = (end: () => void): void => end(),
  ): Promise<T> {
    const { timeoutMs } = this.#settings;
    const startedAt = Date.now();
    while (
      Math.abs(Date.now() - startedAt) < timeoutMs &&
      this.mustWait(turn) &&
      !this.#page.alive.aborted
    ) {
      await this.#timers.sleep(LOOK_EVERY_MS, this.#turnEnded.next());
    }
    const key = `${this.#prefix}${turn}:${newId()}`;
    this.#own.set(key, turn);
    this.#note(key, 2 * timeoutMs);
    try {
      return await work();
    } finally {
      endLater(() => this.#endTurn(key));
    }
  }

  mustWait(turn: Turn): boolean {
    const prefix = turn === 'refresh' ? `${this.#prefix}login:` : this.#prefix;
    const board = this.#board ?? {};
    const calls = Object.keys(board).filter((key) => key.startsWith(prefix));
    const over = calls.filter((key) => Date.now() >= Number(board[key]));
    for (const key of over) this.#note(key);
    return turn !== 'logout' && calls.length > over.length;
  }

  #endTurn(key: string): void {
    this.#own.delete(key);
    this.#note(key);
    this.#turnEnded.fire();
    this.#tellTabs?.({});
  }

  /** Without a duration, it removes the note. */
  #note(key: string, forMs = 0): void {
    const board = this.#board ?? {};
    tryOrUndefined(() => (forMs ? (board[key] = `${Date.now() + forMs}`) : delete board[key]));
  }
}
