import { Injectable, inject } from '@angular/core';
import {
  type AuthError,
  CookieTurns,
  PENDING_STEP,
  Page,
  PendingLogout,
  Renewer,
  SessionState,
  SharedRecord,
  SignIn,
  Timers,
  shownIn,
} from '../../core';
import { Csrf } from './csrf';
import { LOGGED_OUT, OpenRequests } from './open-requests';
import { ASKED_BY_SERVER, RenderedPage } from './rendered-page';

const FIRST_RETRY_MS = 1000;
const MAX_RETRIES = 8;

/**
 * Asks "who am I" when the answer may have changed unseen, and sends a logout that has not reached
 * the server.
 */
@Injectable()
export class SessionWatch {
  readonly #timers = inject(Timers);
  readonly #turns = inject(CookieTurns);
  readonly #pendingLogout = inject(PendingLogout);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #rendered = inject(RenderedPage);
  readonly #signIn = inject(SignIn);
  /** Whether an outage has kept the last question from being answered. */
  #isUndecided = false;
  #cancelRetry?: () => void;

  constructor() {
    const page = inject(Page);
    if (!page.document) return;
    const open = inject(OpenRequests);
    const pendingStep = inject(PENDING_STEP);
    this.#state.changes$.subscribe((state) => {
      if (state.phase === 'signed-in' && pendingStep.value) pendingStep.next(null);

      // The server is about to end a session that it still accepts.
      if (state.phase === 'signed-out' && (state.reason === 'logout' || state.reason === 'idle'))
        open.abortHere();
    });
    this.#abortAtOtherTabsLogout(open);
    this.#renewCsrfForEachSignIn(inject(Csrf));
    void this.#confirmRenderedVisitor();
    page.listen(['visibilitychange', 'online'], ({ type }) => {
      const isDue = type === 'online' ? this.#needsServer() : !page.document?.hidden;
      if (isDue && this.#state.now.phase !== 'restoring') void this.#ask();
    });
    this.#state.events$.subscribe(({ type }) => {
      if (type === 'signed-out') this.#retryIfNeeded(0);
    });
  }

  /** For a start with nothing stored. A logout that is still to be sent holds up no page, nor does a server's guest. */
  async findSession(): Promise<void> {
    const isGuest = this.#pendingLogout.isPending || this.#rendered.isForGuest;
    const asking = this.#ask();
    if (!isGuest) await asking;
  }

  /** The page may have come from a cache, or the cookie may have changed since. */
  async #confirmRenderedVisitor(): Promise<void> {
    await this.#state.until(() => this.#state.now.phase !== 'restoring');
    if (this.#state.session?.askedAt === ASKED_BY_SERVER) await this.#ask();
  }

  /** At the first word of it, since the record takes longer to say so than the server to answer. */
  #abortAtOtherTabsLogout(open: OpenRequests): void {
    let endedId: string | undefined;
    inject(SharedRecord).news$.subscribe(({ note, id }) => {
      if (note !== 'logout' || id === endedId || id !== this.#state.session?.id) return;
      endedId = id;
      // If that call is over already, a reply to this tab may have brought the cookie back.
      if (open.wasBusyLately && !this.#turns.isUnderWay('login', 'find', 'refresh', 'logout'))
        void this.#logOutAgain();
      open.abortHere(LOGGED_OUT);
    });
  }

  async #logOutAgain(): Promise<void> {
    this.#pendingLogout.begin();
    await this.#state.sync();
    // The next user has signed in meanwhile. Otherwise the sign-out's retry sends it.
    if (this.#state.session) this.#pendingLogout.settle();
  }

  /** Some backends tie the token to the user. */
  #renewCsrfForEachSignIn(csrf: Csrf): void {
    let signInId: string | undefined;
    this.#state.changes$.subscribe((state) => {
      const session = shownIn(state);
      if (session?.id === signInId) return;
      signInId = session?.id;
      csrf.markStale();
      // Fetch it at once: later, another user may have taken the cookie over unseen.
      if (session) void csrf.fresh();
    });
  }

  async #ask(retries = 0): Promise<void> {
    const { session } = this.#state;
    this.#isUndecided = false;
    try {
      await (session ? this.#renewer.renew(session) : this.#signIn.findSession());
    } catch (error) {
      // With a session, the core tries again by itself.
      this.#isUndecided = !session && (error as AuthError).code !== 'no-session';
    }
    if (this.#needsServer()) this.#retryIfNeeded(retries);
  }

  #needsServer(): boolean {
    return !this.#state.session && (this.#isUndecided || this.#pendingLogout.isPending);
  }

  #retryIfNeeded(retries: number): void {
    this.#cancelRetry?.();
    if (retries === MAX_RETRIES) return;
    this.#cancelRetry = this.#timers.after(FIRST_RETRY_MS * 2 ** retries, () => {
      if (this.#needsServer()) void this.#ask(retries + 1);
    });
  }
}
