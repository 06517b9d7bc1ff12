import { Injectable, inject } from '@angular/core';
import { filter } from 'rxjs';
import { AuthApi, isMissingRoute } from '../api/auth-api';
import { REFRESH_RELAY } from '../api/refresh-relay';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { SESSION_KIND } from '../hooks';
import { Timers } from '../platform/timers';
import { adopt } from '../record/adopt';
import type { Attempt, Outcome } from '../record/after-refresh';
import type { StoredSession } from '../record/stored-session';
import { type HeldLock, RefreshLock } from './refresh-lock';
import { SessionState } from './session-state';
import { SignOut } from './sign-out';

/** Some backends do refuse with a page, so such an answer is believed the third time in a row. */
const MAX_DOUBTS = 2;
const DOUBT_PAUSE_MS = 1000;

/** One refresh, from top to bottom: take the lock, call, learn whose the tokens are, save. */
@Injectable()
export class Refresh {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #kind = inject(SESSION_KIND);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #signOut = inject(SignOut);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });
  /** The doubtful answers in a row. A slow server's may be spread over several leases. */
  #doubts = { revision: '', count: 0 };

  /**
   * Resolves when the tokens are replaced, by this tab or another, or can't be. Rejects if the call
   * failed or was refused.
   *
   * @param patienceMs - How long to wait for the call. It goes on, and a late answer is still saved.
   */
  async run(stale: StoredSession, patienceMs: number): Promise<void> {
    const request = this.#contract.refresh?.(stale.tokens);
    const isStale = (stored?: StoredSession): boolean => stored?.revision === stale.revision;
    const lock = await this.#lock.take(stale, request ? 'refresh-begun' : undefined);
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

  /** Calls until it has an answer that it can believe. */
  async #ask(request: AuthRequest, lock: HeldLock): Promise<Outcome> {
    const { session, before } = lock;

    const replaced$ = this.#state.changes$.pipe(
      filter((state) => (state.session ?? session).id !== session.id),
    );
    const hasLostLock = (): boolean => this.#state.session?.leasedAt !== session.leasedAt;
    for (;;) {
      const answer = await this.#kind.refresh(request, session, replaced$).then(
        (arrival): Outcome | Promise<Outcome> =>
          this.#state.latest(session)
            ? this.#kind.confirmOwner(arrival, session)
            : { is: 'renewed', arrival },
        (error) => toOutcome(error, session),
      );
      const pauseMs =
        this.#doubt(answer, session) ||
        (answer.is === 'refused' ? this.#kind.retryDelay(session, before) : 0);
      if (!pauseMs) return answer;
      await this.#timers.sleep(pauseMs, this.#state.until(hasLostLock));
      if (hasLostLock()) return answer;
    }
  }

  /** How long to wait before asking again, if a firewall or a proxy may have given this answer. */
  #doubt({ is, error }: Outcome, session: StoredSession): number {
    const { revision } = session;
    const isDoubtful = is !== 'failed' && error && this.#api.mayBeFromProxy(error, 'refresh');
    const before = this.#doubts.revision === revision ? this.#doubts.count : 0;
    const count = isDoubtful ? before + 1 : 0;
    this.#doubts = { revision, count };
    if (!count || count > MAX_DOUBTS) return 0;
    this.#relay?.forget(session);
    return count * DOUBT_PAUSE_MS;
  }

  /** Stores the outcome in the write that frees the lock. Resolves with the error to report. */
  async #save(answer: Outcome, { session, before }: HeldLock): Promise<AuthError | undefined> {
    const { leasedAt, holder } = before;
    const attempt: Attempt = {
      session,
      renewable: this.#kind.renewable(session),
      earlier: this.#lock.stateOf(before).is === 'lapsed' ? { leasedAt, holder } : undefined,
    };
    const { before: found, after } = await this.#state.dispatch(session, {
      type: 'refresh-ended',
      attempt,
      outcome: answer,
    });

    if (answer.is === 'renewed' && found?.id !== session.id) {
      await this.#signOut.sendLogout(adopt(session, answer.arrival, this.#contract));
    }
    // Without an answer, the relay's call may be under way yet.
    if (answer.is === 'renewed' || answer.error?.reply?.status) this.#relay?.forget(session);
    if (answer.is === 'failed') return answer.error;
    if (ngDevMode && answer.is === 'no-route') {
      console.warn(
        'ngx-bearer: the server has no refresh route. Set `refresh: null` in the contract.',
      );
    }
    if (answer.is !== 'refused') return undefined;

    if (attempt.earlier && after?.final) {
      // The lock is now the earlier call's. If that brings no tokens, the refusal stands.
      await this.#lock.whenFree(session).catch(() => undefined);
      const last = { ...session, leasedAt: after.leasedAt };
      await this.#state.dispatch(session, {
        type: 'refresh-ended',
        attempt: { session: last, renewable: attempt.renewable },
        outcome: answer,
      });
    }
    return this.#state.latest(session) ? undefined : answer.error;
  }
}

function toOutcome(error: AuthError, { hasRenewed }: StoredSession): Outcome {
  if (error.code === 'rejected') return { is: 'refused', error };
  if (error.code !== 'bad-reply' || !isMissingRoute(error.reply)) return { is: 'failed', error };
  if (!hasRenewed) return { is: 'no-route', error };
  const hint = ngDevMode && 'The refresh route has worked before, and is missing now.';
  return { is: 'failed', error: new AuthError('unavailable', hint, { reply: error.reply }) };
}
