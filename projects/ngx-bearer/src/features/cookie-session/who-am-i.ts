import { Injectable, inject } from '@angular/core';
import {
  type Arrival,
  AuthApi,
  AuthError,
  CookieTurns,
  PENDING_STEP,
  RefreshLease,
  SETTINGS,
  SessionCalls,
  SessionState,
  type SignOutReason,
  type StoredSession,
  Timers,
  type TokenArrival,
  adopt,
  asSessionError,
  isOvertaken,
  pauseAskedBy,
  ticket,
  tryOrUndefined,
} from '../../core';
import { NO_TOKENS } from './cookie-contract';
import { OwnerDoubt } from './owner-doubt';
import { RenderedPage } from './rendered-page';

/** Some backends do refuse with a page, so such an answer is believed the third time in a row. */
const MAX_PAGES = 2;
const PAGE_PAUSE_MS = 1000;

/**
 * "Who am I", from top to bottom. It spends nothing, so it takes no lease, and tabs may ask at the
 * same time. Of their answers, the one to the later question wins.
 */
@Injectable()
export class WhoAmI {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #turns = inject(CookieTurns);
  readonly #lease = inject(RefreshLease);
  readonly #doubt = inject(OwnerDoubt);
  readonly #rendered = inject(RenderedPage);
  readonly #pendingStep = inject(PENDING_STEP);
  /** The refusals in a row that were a web page, as a firewall's is. */
  #pagesInARow = 0;
  #lastRefusal?: number;

  /** Whether the last answer was a 403, as for a user who has yet to confirm their address. */
  get isKeptOut(): boolean {
    return this.#lastRefusal === 403;
  }

  /** Makes the call, and saves nothing. It rejects as `rejected` if nobody is signed in. */
  async ask(): Promise<TokenArrival> {
    const askedAt = ticket();
    this.#lastRefusal = undefined;
    const arrival = await this.#calls.profile(NO_TOKENS).catch((error: AuthError) => {
      const { code, reply } = error;
      if (code !== 'rejected' || !reply) throw error;
      this.#lastRefusal = reply.status;
      if (!this.#api.mayBeFromProxy(error, 'profile')) this.#doubt.settle(askedAt);
      this.#pendingStep.next(tryOrUndefined(() => this.#contract.readStep?.(reply, {})) ?? null);
      throw error;
    });
    // A cookie contract always has a profile.
    return { ...(arrival as Arrival), from: 'refresh', tokens: NO_TOKENS };
  }

  /** Like `ask`. At start-up, the answer that came with a server's page takes the place of the call. */
  async identify(): Promise<TokenArrival> {
    try {
      return this.#rendered.visitorAtStartUp ?? (await this.ask());
    } catch (cause) {
      const error = cause as AuthError;
      // There is no token whose end could end the session instead, so this is tried again.
      throw error.code === 'bad-reply' ? new AuthError('unavailable', error.message, error) : error;
    }
  }

  /** Asks until the record has an answer that counts. Rejects in an outage, and if it ends the session. */
  async verify(stale: StoredSession, askedAfter = 0): Promise<void> {
    const startedAt = Date.now();
    const isSettledBy = (session?: StoredSession): boolean =>
      !!session && (session.id !== stale.id || isAnswered(session, stale, askedAfter));
    for (;;) {
      const { session } = this.#state;
      if (!session || isSettledBy(session)) return;
      if (!this.#turns.hasPatience(startedAt)) {
        throw new AuthError('unavailable', ngDevMode && '"Who am I" had no turn within timeoutMs.');
      }
      // A login or an `updateWith` may be replacing the cookie, and the old one would be refused.
      if (this.#turns.isUnderWay('login', 'find')) {
        await this.#turns.nextEnd();
        await this.#state.sync();
      } else if (this.#lease.isHeld(session)) {
        await this.#lease.whenFree(session);
      } else {
        // Another tab's answer serves as well.
        await Promise.race([
          this.#turns.inTurn('refresh', () => this.#askAndSave(session)),
          this.#state.until(() => isSettledBy(this.#state.session)),
        ]);
      }
    }
  }

  async #askAndSave(session: StoredSession): Promise<void> {
    const askedAt = ticket();
    const answer = await this.identify().catch((error: AuthError) => error);
    const isPage = answer instanceof AuthError && this.#api.mayBeFromProxy(answer, 'profile');
    this.#pagesInARow = isPage ? this.#pagesInARow + 1 : 0;

    if (!(answer instanceof AuthError)) {
      await this.#save(session, answer.askedAt, (record) => adopt(record, answer, this.#contract));
    } else if (answer.code !== 'rejected') {
      const pause = pauseAskedBy(answer, Date.now());
      if (pause) await this.#save(session, askedAt, (record) => ({ ...record, pause }));
      throw answer;
    } else if (isPage && this.#pagesInARow <= MAX_PAGES) {
      const isOver = this.#state.until(() => !this.#state.latest(session));
      await this.#timers.sleep(this.#pagesInARow * PAGE_PAUSE_MS, isOver);
    } else {
      await this.#save(session, askedAt, () => 'rejected');
      if (!this.#state.latest(session)) throw asSessionError(answer);
    }
  }

  /** An answer is dropped if the record has a later word, or an `updateWith` is about to bring one. */
  #save(
    session: StoredSession,
    askedAt: number,
    change: (record: StoredSession) => StoredSession | SignOutReason,
  ): Promise<unknown> {
    return this.#state.dispatch(session, {
      type: 'feature',
      change: (record, now) =>
        isOvertaken(askedAt, record, now) || this.#lease.isHeld(record) ? record : change(record),
    });
  }
}

function isAnswered(session: StoredSession, stale: StoredSession, askedAfter: number): boolean {
  const { revision, askedAt = 0, isOwnerInDoubt } = session;
  return revision !== stale.revision && askedAt >= askedAfter && !isOwnerInDoubt;
}
