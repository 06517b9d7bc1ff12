import { inject } from '@angular/core';
import { filter } from 'rxjs';
import { AuthApi, isMissingRoute } from '../api/auth-api';
import { asSessionError } from '../api/session-error';
import { emptyReply } from '../api/to-reply';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { AT_DEADLINE, REFRESH_RELAY, SESSION_KIND } from '../hooks';
import type { KindWithToken } from '../kinds/session-kind';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { type Attempt, type Outcome, pauseIn } from '../record/after-refresh';
import type { Arrival } from '../record/arrival';
import { expiryOf } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';
import { SessionState } from '../session/session-state';
import { SignOut } from '../session/sign-out';
import type { Update } from '../storage/shared-record';
import { type Failure, type Situation, afterFailure, nextStep } from './policy';
import { type HeldLease, RefreshLease } from './refresh-lease';

/** Some backends do refuse with a page, so such an answer is believed the third time in a row. */
const MAX_PROXY_ANSWERS = 2;
const PROXY_PAUSE_MS = 1000;

/** What a caller knows of the situation. */
interface Known extends Pick<Situation, 'refused' | 'unused'> {
  /** A ticket, for a kind that verifies: the answer to an earlier question does not count. */
  askedAfter?: number;
}

/**
 * One renewal, from top to bottom:
 *
 * 1. `renew` makes one attempt for all of a tab's callers.
 * 2. `#attempt` waits out the back-off. A kind without a token then does steps 3 to 5 in its own way.
 * 3. `#refresh` takes the lease between tabs.
 * 4. `#ask` calls the server.
 * 5. `#save` stores the outcome.
 * 6. `#endIfHopeless` ends a session that nothing can renew.
 */
export class Renewer {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #kind = inject(SESSION_KIND);
  readonly #state = inject(SessionState);
  readonly #lease = inject(RefreshLease);
  readonly #signOut = inject(SignOut);
  readonly #atDeadline = inject(AT_DEADLINE, { optional: true });
  readonly #relay = inject(REFRESH_RELAY, { optional: true });
  /** The attempts under way, by what they replace. Each resolves with its error. */
  readonly #attempts = new Map<string, Promise<AuthError | undefined>>();
  #lastFailure?: Failure & { revision: string };
  /** The answers in a row that a proxy may have given. They may be spread over several leases. */
  #proxyAnswers = { revision: '', count: 0 };

  /** Deals with a session that is past its deadline or expired. Resolves with one that is neither. */
  async renewIfExpired(session: StoredSession): Promise<StoredSession | undefined> {
    if (Date.now() >= this.#state.deadlineOf(session)) {
      await this.#atDeadline?.(session);
      if (!this.#state.latest(session)) return undefined;
    }
    if (Date.now() < expiryOf(session)) return session;
    const renewed = await this.renew(session);
    // What another tab stored may have expired too, while this one slept.
    return renewed && Date.now() >= expiryOf(renewed) ? this.renew(renewed) : renewed;
  }

  /** Like `renew`, for a token that the server has refused with this reply. */
  async renewRefused(refused: StoredSession, reply?: Reply): Promise<StoredSession | undefined> {
    if (reply && this.#contract.endsSession?.(reply)) {
      await this.#state.dispatch(refused, { type: 'account-refused' });
    }
    return this.renew(refused, { refused: true });
  }

  /**
   * Resolves with the same sign-in holding newer tokens, or with nothing if it is over or can't be
   * renewed. Rejects if the attempt failed.
   */
  async renew(stale: StoredSession, known?: Known): Promise<StoredSession | undefined> {
    const { revision } = stale;
    const askedAfter = known?.askedAfter ?? 0;
    const key = `${revision} ${askedAfter}`;
    const attempt =
      this.#attempts.get(key) ??
      this.#attempt(stale, askedAfter).finally(() => this.#attempts.delete(key));
    this.#attempts.set(key, attempt);
    const error = await attempt;

    await this.#endIfHopeless(stale, known);
    const latest = this.#state.latest(stale);
    if (error && (latest?.revision === revision || error.code === 'rejected')) throw error;
    return latest?.revision === revision ? undefined : latest;
  }

  async #attempt(stale: StoredSession, askedAfter: number): Promise<AuthError | undefined> {
    const situation = this.situationOf(stale);
    const { failure } = situation;
    const wait = Math.max((failure?.retryAt ?? 0) - Date.now(), 0);
    try {
      // A retry that is near is waited for. One that is far off, or can't help, is not.
      const isFutile = this.#page.isOffline || nextStep(situation, Date.now()).do === 'end';
      if (wait > (isFutile ? 0 : this.#timeoutMs / 2)) {
        await this.#lease.whenFree(stale);
        return failure?.error;
      }
      if (wait) await this.#timers.sleep(wait, this.#state.nextChange());
      const kind = this.#kind;
      if (kind.hasToken) await this.#refresh(kind, stale, this.#timeoutMs - wait);
      else await kind.verify(stale, askedAfter);
      // The tab that had the lease may have been told to wait.
      return failureOfPause(this.#state.session ?? stale)?.error;
    } catch (error) {
      this.#noteFailure(stale, error as AuthError);
      return error as AuthError;
    }
  }

  /**
   * Resolves when the tokens are replaced, by this tab or another, or can't be. Rejects if the call
   * failed or was refused.
   *
   * @param patienceMs - How long to wait for the call. It goes on, and a late answer is still saved.
   */
  async #refresh(kind: KindWithToken, stale: StoredSession, patienceMs: number): Promise<void> {
    const request = this.#contract.refresh?.(stale.tokens);
    // With no call to make, it only waits for any other tab's.
    const lease = await this.#lease.take(stale, request ? 'refresh-begun' : undefined);
    if (!request || !lease) return;

    const answered = this.#ask(kind, request, lease);
    const saved = answered.then((outcome) => this.#save(outcome, lease)).finally(lease.release);
    this.#state.work$.next(saved);
    const overtaken = this.#state.until(() => this.#state.session?.revision !== stale.revision);
    const error = await this.#timers.within(
      patienceMs,
      Promise.race([answered, overtaken]).then((outcome) => (outcome ? saved : undefined)),
    );
    if (error) throw error;
  }

  /** Calls until it has an answer that it can believe. */
  async #ask(
    kind: KindWithToken,
    request: AuthRequest,
    { session, before }: HeldLease,
  ): Promise<Outcome> {
    const replaced$ = this.#state.changes$.pipe(
      filter((state) => (state.session ?? session).id !== session.id),
    );
    const hasLostLease = (): boolean => this.#state.session?.leasedAt !== session.leasedAt;
    const confirm = async (arrival: Arrival): Promise<Outcome> =>
      kind.confirmOwner && this.#state.latest(session)
        ? kind.confirmOwner(arrival, session)
        : { is: 'renewed', arrival };
    for (;;) {
      const outcome = await kind
        .refresh(request, session, replaced$)
        .then(confirm, (error) => outcomeOfError(error, session));
      const pauseMs =
        this.#proxyDelay(outcome, session) ||
        (outcome.is === 'refused' ? kind.retryDelay?.(session, before) : 0);
      if (!pauseMs) return outcome;
      await this.#timers.sleep(pauseMs, this.#state.until(hasLostLease));
      if (hasLostLease()) return outcome;
    }
  }

  /** How long to wait before asking again, if a firewall or a proxy may have given this answer. */
  #proxyDelay({ is, error }: Outcome, session: StoredSession): number {
    const { revision } = session;
    const mayBeFromProxy = is !== 'failed' && error && this.#api.mayBeFromProxy(error, 'refresh');
    const before = this.#proxyAnswers.revision === revision ? this.#proxyAnswers.count : 0;
    const count = mayBeFromProxy ? before + 1 : 0;
    this.#proxyAnswers = { revision, count };
    if (!count || count > MAX_PROXY_ANSWERS) return 0;
    this.#relay?.forget(session);
    return count * PROXY_PAUSE_MS;
  }

  /** Stores the outcome in the write that frees the lease. Resolves with the error to report. */
  async #save(outcome: Outcome, { session, before }: HeldLease): Promise<AuthError | undefined> {
    const renewable = this.#kind.renewable(session);
    const save = (attempt: Attempt): Promise<Update> =>
      this.#state.dispatch(session, { type: 'refresh-ended', attempt, outcome });
    const { leasedAt, holder } = before;
    const earlier = this.#lease.stateOf(before).is === 'lapsed' ? { leasedAt, holder } : undefined;
    const { before: found, after } = await save({ session, renewable, earlier });

    if (outcome.is === 'renewed' && found?.id !== session.id) {
      await this.#signOut.revokeLate(session, outcome.arrival);
    }
    // Without an answer, the relay's call may be under way yet.
    if (outcome.is === 'renewed' || outcome.error?.reply?.status) this.#relay?.forget(session);
    if (outcome.is === 'failed') return outcome.error;
    if (ngDevMode && outcome.is === 'no-route') {
      console.warn(
        'ngx-bearer: the server has no refresh route. Set `refresh: null` in the contract.',
      );
    }
    if (outcome.is !== 'refused') return undefined;

    if (earlier && after?.final) {
      // The lease is now the earlier call's. If that brings no tokens, the refusal stands.
      await this.#lease.whenFree(session).catch(() => undefined);
      await save({ session: { ...session, leasedAt: after.leasedAt }, renewable });
    }
    return this.#state.latest(session) ? undefined : outcome.error;
  }

  #noteFailure(stale: StoredSession, error: AuthError): void {
    const { revision } = stale;
    if (this.#state.session?.revision !== revision) return;
    const previous = this.situationOf(stale).failure;
    this.#lastFailure = { ...afterFailure(previous, error, Date.now(), Math.random()), revision };
    this.#state.emit({ type: 'refresh-failed' });
  }

  async #endIfHopeless(stale: StoredSession, known?: Known): Promise<void> {
    const { session } = this.#state;
    if (session?.revision !== stale.revision) return;
    const step = nextStep({ ...this.situationOf(session), ...known }, Date.now());
    if (step.do !== 'end') return;
    const { watch } = this.#lease;
    await this.#state.dispatch(stale, { type: 'renewal-given-up', reason: step.reason, watch });
  }

  /** Ends a session that has run out unused. It makes no call. */
  async letLapse(session: StoredSession): Promise<void> {
    await this.#lease.whenFree(session);
    await this.#endIfHopeless(session, { unused: true });
  }

  situationOf(session: StoredSession): Situation {
    const last = this.#lastFailure;
    // After the clock is set back, the wait would last as long as the step.
    const own =
      last?.revision === session.revision && Date.now() >= last.failedAt ? last : undefined;
    return {
      session,
      renewable: this.#kind.renewable(session),
      failure: failureOfPause(session, own) ?? own,
    };
  }

  /** Drops the wait after a failure, all but the part that the server asked for. */
  skipBackoff(): void {
    const last = this.#lastFailure;
    if (last) this.#lastFailure = { ...last, retryAt: last.notBefore };
  }
}

function outcomeOfError(error: AuthError, { hasRenewed }: StoredSession): Outcome {
  if (error.code === 'rejected') return { is: 'refused', error: asSessionError(error) };
  if (error.code !== 'bad-reply' || !isMissingRoute(error.reply)) return { is: 'failed', error };
  if (!hasRenewed) return { is: 'no-route', error };
  return {
    is: 'failed',
    error: new AuthError(
      'unavailable',
      ngDevMode && 'The refresh route has worked before, and is missing now.',
      { reply: error.reply },
    ),
  };
}

/** The failure that the record's pause stands for, unless this tab's own is as strict. */
function failureOfPause(session: StoredSession, own?: Failure): Failure | undefined {
  const pause = pauseIn(session, Date.now());
  if (!pause || (own && own.notBefore >= pause.until)) return undefined;
  const error = new AuthError(
    'unavailable',
    ngDevMode && 'The server has asked for a pause, by Retry-After.',
    { reply: emptyReply(pause.status) },
  );
  return { error, count: 1, failedAt: pause.from, retryAt: pause.until, notBefore: pause.until };
}
