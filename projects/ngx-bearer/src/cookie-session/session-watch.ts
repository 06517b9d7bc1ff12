import { Injectable, inject } from '@angular/core';
import type { AuthError } from '../contract/auth-error';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { Refresher, SessionState, SignIn } from '../session';
import { CookieTurns } from '../storage/cookie-turns';

const FIRST_RETRY_MS = 1000;
const MAX_RETRIES = 8;

/**
 * Asks "who am I" when the answer may have changed unseen, and sends a logout that the server has
 * yet to hear.
 */
@Injectable()
export class SessionWatch {
  readonly #timers = inject(Timers);
  readonly #turns = inject(CookieTurns);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #signIn = inject(SignIn);
  /** Whether an outage has kept the last question from being answered. */
  #isUndecided = false;
  #cancelRetry?: () => void;

  constructor() {
    const page = inject(Page);
    page.listen(['visibilitychange', 'online'], ({ type }) => {
      const isDue = type === 'online' ? this.#needsServer() : !page.document?.hidden;
      if (isDue && this.#state.now.phase !== 'restoring') void this.#ask();
    });
    this.#state.events$.subscribe(({ type }) => {
      if (type === 'signed-out') this.#retryIfNeeded(0);
    });
  }

  /** For a start with nothing stored. A logout that is still to be sent holds up no page. */
  async findSession(): Promise<void> {
    const isLoggedOut = this.#turns.isLogoutUnheard;
    const asking = this.#ask();
    if (!isLoggedOut) await asking;
  }

  async #ask(retries = 0): Promise<void> {
    const { session } = this.#state;
    this.#isUndecided = false;
    try {
      await (session ? this.#refresher.renew(session) : this.#signIn.withCookie());
    } catch (error) {
      // With a session, the core tries again by itself.
      this.#isUndecided = !session && (error as AuthError).code !== 'no-session';
    }
    if (this.#needsServer()) this.#retryIfNeeded(retries);
  }

  #needsServer(): boolean {
    return !this.#state.session && (this.#isUndecided || this.#turns.isLogoutUnheard);
  }

  #retryIfNeeded(retries: number): void {
    this.#cancelRetry?.();
    if (retries === MAX_RETRIES) return;
    this.#cancelRetry = this.#timers.after(FIRST_RETRY_MS * 2 ** retries, () => {
      if (this.#needsServer()) void this.#ask(retries + 1);
    });
  }
}
