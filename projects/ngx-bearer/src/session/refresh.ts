import { Injectable, inject } from '@angular/core';
import { filter } from 'rxjs';
import { isMissingRoute } from '../api/auth-api';
import { REFRESH_RELAY } from '../api/refresh-relay';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { Timers } from '../platform/timers';
import { adopt, onlyProfileCanTell } from '../record/adopt';
import type { Arrival } from '../record/arrival';
import { renewableUnder } from '../record/expiry';
import { userIdIn } from '../record/identity';
import { changeBy } from '../record/newest-word';
import type { StoredSession } from '../record/stored-session';
import { COOKIE_GRACE_MS } from '../storage/cookie-turns';
import type { Attempt, Outcome } from './decisions/after-refresh';
import { type HeldLock, RefreshLock } from './refresh-lock';
import { SessionState } from './session-state';
import { SignOut } from './sign-out';

/** How often to try while a dead page's call may yet deliver its cookie. */
const COOKIE_RETRY_MS = 500;

type Answer = Outcome & { error?: AuthError };

/** One refresh, from top to bottom: take the lock, call, learn whose the tokens are, save. */
@Injectable()
export class Refresh {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timers = inject(Timers);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #signOut = inject(SignOut);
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
    const { withCredentials } = this.#contract;
    const awaitsCookie = before.attempt && withCredentials && !session.tokens.refreshToken;
    // The call outlives a logout, to revoke what it brings. It must not set the next user's cookie.
    const replaced$ = this.#state.changes$.pipe(
      filter((state) => withCredentials && (state.session ?? session).id !== session.id),
    );
    for (;;) {
      const answer = await this.#calls
        .refresh(request, session, replaced$)
        .then((arrival) => this.#withOwner(arrival, session), toAnswer);
      const isEarly = Math.abs(Date.now() - Number(session.leasedAt)) < COOKIE_GRACE_MS;
      if (answer.is !== 'refused' || !awaitsCookie || !isEarly) return answer;
      await this.#timers.sleep(COOKIE_RETRY_MS, this.#state.nextChange());
      if (this.#state.session?.leasedAt !== session.leasedAt) return answer;
    }
  }

  /**
   * A cookie may have changed hands. If the reply does not say whose the new token is, the profile
   * must, before any request gets that token. A tab that lacks the profile gets it in the same step.
   */
  async #withOwner(arrival: Arrival, session: StoredSession): Promise<Answer> {
    const contract = this.#contract;
    const renewed = { is: 'renewed', arrival } as const;
    if (!contract.withCredentials || !this.#state.latest(session)) return renewed;
    const change = changeBy(arrival, session);
    const isUnsure = session.profile
      ? onlyProfileCanTell(change, contract)
      : !userIdIn(change.news, contract);
    if (session.profile && !isUnsure) return renewed;
    try {
      return { is: 'renewed', arrival: await this.#calls.withProfile(arrival, session.tokens) };
    } catch (error) {
      // Tokens that came in the body are the only ones that still work, and no cookie chose them.
      if (!isUnsure || arrival.tokens?.refreshToken) return renewed;
      const { code } = error as AuthError;
      return { is: code === 'rejected' ? 'refused' : 'failed', error: error as AuthError };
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
    const { before: found, after } = await this.#lock.save(attempt, answer);

    if (answer.is === 'renewed' && found?.id !== session.id) {
      await this.#signOut.sendLogout(adopt(session, answer.arrival, this.#contract));
    }
    // Without an answer, the relay's call may be under way yet.
    if (answer.is === 'renewed' || answer.error?.reply?.status) this.#relay?.forget(session);
    if (answer.is !== 'refused') return answer.error;

    if (attempt.earlier && after?.final) {
      // The lock is now the earlier call's. If that brings no tokens, the refusal stands.
      await this.#lock.whenFree(session).catch(() => undefined);
      const last = { ...session, leasedAt: after.leasedAt };
      await this.#lock.save({ session: last, renewable: attempt.renewable }, answer);
    }
    return this.#state.latest(session) ? undefined : answer.error;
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
