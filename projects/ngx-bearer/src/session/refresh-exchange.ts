import { Injectable, inject } from '@angular/core';
import { isMissingRoute } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { Timers } from '../platform/timers';
import { adopt } from '../record/adopt';
import { renewableUnder } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';
import { type Attempt, type Outcome, afterRefresh } from './decisions/after-refresh';
import { REFRESH_RELAY } from './hooks';
import { RefreshCall } from './refresh-call';
import { type HeldLock, RefreshLock } from './refresh-lock';
import { Revoker } from './revoker';
import { SessionState } from './session-state';

/** How long a dead page's call gets to deliver its cookie, and how often to try meanwhile. */
const COOKIE_GRACE_MS = 2000;
const COOKIE_RETRY_MS = 500;

type Answer = Outcome & { error?: AuthError };

/** One refresh: take the lock, call, decide, save. */
@Injectable()
export class RefreshExchange {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #refreshCall = inject(RefreshCall);
  readonly #revoker = inject(Revoker);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  /**
   * Resolves when the tokens are replaced, by this tab or another, or can't be. Rejects if the call
   * failed or was refused.
   *
   * @param patienceMs - How long to wait for the call. It goes on, and a late answer is still saved.
   */
  async run(stale: StoredSession, patienceMs: number): Promise<void> {
    const request = this.#contract.refresh?.(stale.tokens);
    const isStale = (stored?: StoredSession): boolean => stored?.revision === stale.revision;
    const lock = await this.#lock.take(
      stale,
      (stored) => !!request && isStale(stored) && !stored.final,
    );
    if (!lock || !request) return;

    const answered = this.#ask(request, lock);
    const saved = answered.then((answer) => this.#save(answer, lock)).finally(lock.release);
    const overtaken = this.#state.until(() => !isStale(this.#state.session));
    const error = await this.#timers.within(
      patienceMs,
      Promise.race([answered, overtaken]).then((answer) => (answer ? saved : undefined)),
    );
    if (error) throw error;
  }

  async #ask(request: AuthRequest, { session, before }: HeldLock): Promise<Answer> {
    const awaitsCookie =
      before.attempt && this.#contract.withCredentials && !session.tokens.refreshToken;
    for (;;) {
      const answer = await this.#refreshCall.send(request, session).then(
        (arrival) =>
          this.#refreshCall.withOwner(arrival, session).then(
            (whole): Answer => ({ is: 'renewed', arrival: whole }),
            (error: AuthError): Answer => ({ is: 'failed', error }),
          ),
        toAnswer,
      );
      const isEarly = Math.abs(Date.now() - Number(session.leasedAt)) < COOKIE_GRACE_MS;
      if (answer.is !== 'refused' || !awaitsCookie || !isEarly) return answer;
      await this.#timers.sleep(COOKIE_RETRY_MS, this.#state.nextChange());
      if (this.#state.session?.leasedAt !== session.leasedAt) return answer;
    }
  }

  /** Stores the outcome in the write that frees the lock. Resolves with the error to report. */
  async #save(answer: Answer, { session, before }: HeldLock): Promise<AuthError | undefined> {
    const { leasedAt, holder } = before;
    const attempt: Attempt = {
      session,
      renewable: renewableUnder(this.#contract, session),
      earlier: this.#lock.stateOf(before).is === 'lapsed' ? { leasedAt, holder } : undefined,
    };
    const { before: found, after } = await this.#decide(attempt, answer);
    const isOver = found?.id !== session.id;

    if (answer.is === 'renewed' && isOver)
      await this.#revoker.tell(adopt(session, answer.arrival, this.#contract));
    // Without an answer, the relay's call may be under way yet.
    if (answer.is === 'renewed' || answer.error?.reply?.status) this.#relay?.forget(session);
    if (answer.is !== 'refused') return answer.error;

    if (attempt.earlier && after?.final) {
      // The lock is now the earlier call's. If that brings no tokens, the refusal stands.
      await this.#lock.whenFree(session).catch(() => undefined);
      const last = {
        ...attempt,
        session: { ...session, leasedAt: after.leasedAt },
        earlier: undefined,
      };
      await this.#decide(last, answer);
    }
    return this.#state.latest(session) ? undefined : answer.error;
  }

  #decide(attempt: Attempt, answer: Answer): ReturnType<SessionState['update']> {
    return this.#state.update(attempt.session, (stored) =>
      afterRefresh(stored, attempt, answer, Date.now(), this.#contract),
    );
  }
}

function toAnswer(error: AuthError): Answer {
  if (error.code === 'rejected') return { is: 'refused', error };
  if (error.code !== 'bad-reply' || !isMissingRoute(error.reply)) return { is: 'failed', error };
  if (ngDevMode) {
    console.warn(
      'ngx-bearer: the server has no refresh route. Set `refresh: null` in the contract.',
    );
  }
  return { is: 'no-route' };
}
