import { Injectable, inject } from '@angular/core';
import { emptyReply } from '../api/to-reply';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { SESSION_KIND } from '../hooks';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { pauseIn } from '../record/after-refresh';
import type { StoredSession } from '../record/stored-session';
import { type Failure, afterFailure } from './decisions/failure';
import { type Situation, nextStep } from './decisions/next-step';
import { Refresh } from './refresh';
import { RefreshLock } from './refresh-lock';
import { SessionState } from './session-state';

/** What a caller knows of the situation. */
type Known = Pick<Situation, 'refused' | 'unused'>;

/** Replaces a token once for all of a tab's callers, and spaces out the attempts that fail. */
@Injectable()
export class Refresher {
  readonly #settings = inject(SETTINGS);
  readonly #kind = inject(SESSION_KIND);
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #refresh = inject(Refresh);
  /** The attempts under way, by the revision that they replace. Each resolves with its error. */
  readonly #attempts = new Map<string, Promise<AuthError | undefined>>();
  #last?: { revision: string; failure: Failure };

  /**
   * Resolves with the same sign-in holding newer tokens, or with nothing if it is over or can't be
   * renewed. Rejects if the attempt failed.
   */
  async renew(stale: StoredSession, known?: Known): Promise<StoredSession | undefined> {
    const { revision } = stale;
    const attempt =
      this.#attempts.get(revision) ??
      this.#attempt(stale).finally(() => this.#attempts.delete(revision));
    this.#attempts.set(revision, attempt);
    const error = await attempt;

    await this.#endIfHopeless(stale, known);
    const latest = this.#state.latest(stale);
    if (error && (latest?.revision === revision || error.code === 'rejected')) throw error;
    return latest?.revision === revision ? undefined : latest;
  }

  /** Like `renew`, for a token that the server has refused with this reply. */
  async replace(refused: StoredSession, reply?: Reply): Promise<StoredSession | undefined> {
    if (reply && this.#settings.contract.endsSession?.(reply)) {
      await this.#state.dispatch(refused, { type: 'account-refused' });
    }
    return this.renew(refused, { refused: true });
  }

  /** Ends a session that has run out unused. It makes no call. */
  async letLapse(session: StoredSession): Promise<void> {
    await this.#lock.whenFree(session);
    await this.#endIfHopeless(session, { unused: true });
  }

  situationOf(session: StoredSession): Situation {
    const last = this.#last;
    // After the clock is set back, the wait would last as long as the step.
    const counts = last?.revision === session.revision && Date.now() >= last.failure.failedAt;
    const own = counts ? last.failure : undefined;
    return {
      session,
      renewable: this.#kind.renewable(session),
      failure: failureOfPause(session, own) ?? own,
    };
  }

  /** Drops the wait after a failure, all but the part that the server asked for. */
  skipBackoff(): void {
    if (!this.#last) return;
    const { failure } = this.#last;
    this.#last.failure = { ...failure, retryAt: failure.notBefore };
  }

  async #attempt(stale: StoredSession): Promise<AuthError | undefined> {
    const { timeoutMs } = this.#settings;
    const situation = this.situationOf(stale);
    const { failure } = situation;
    const wait = Math.max((failure?.retryAt ?? 0) - Date.now(), 0);
    try {
      // A retry that is near is waited for. One that is far off, or can't help, is not.
      const isFutile = this.#page.isOffline || nextStep(situation, Date.now()).do === 'end';
      if (wait > (isFutile ? 0 : timeoutMs / 2)) {
        await this.#lock.whenFree(stale);
        return failure?.error;
      }
      if (wait) await this.#timers.sleep(wait, this.#state.nextChange());
      await this.#refresh.run(stale, timeoutMs - wait);
      // The tab that had the lock may have been told to wait.
      return failureOfPause(this.#state.session ?? stale)?.error;
    } catch (error) {
      this.#noteFailure(stale, error as AuthError);
      return error as AuthError;
    }
  }

  #noteFailure(stale: StoredSession, error: AuthError): void {
    const { revision } = stale;
    if (this.#state.session?.revision !== revision) return;
    const previous = this.situationOf(stale).failure;
    this.#last = { revision, failure: afterFailure(previous, error, Date.now(), Math.random()) };
    this.#state.emit({ type: 'refresh-failed' });
  }

  async #endIfHopeless(stale: StoredSession, known?: Known): Promise<void> {
    const { session } = this.#state;
    if (session?.revision !== stale.revision) return;
    const step = nextStep({ ...this.situationOf(session), ...known }, Date.now());
    if (step.do !== 'end') return;
    await this.#state.dispatch(stale, {
      type: 'renewal-given-up',
      reason: step.reason,
      watch: this.#lock.watch,
    });
  }
}

/** The failure that the record's pause stands for, unless this tab's own is as strict. */
function failureOfPause(session: StoredSession, own?: Failure): Failure | undefined {
  const pause = pauseIn(session, Date.now());
  if (!pause || (own && own.notBefore >= pause.until)) return undefined;
  const hint = ngDevMode && 'The server has asked for a pause, by Retry-After.';
  const error = new AuthError('unavailable', hint, { reply: emptyReply(pause.status) });
  return { error, count: 1, failedAt: pause.from, retryAt: pause.until, notBefore: pause.until };
}
