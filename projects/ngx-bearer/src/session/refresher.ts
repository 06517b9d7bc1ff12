import { Injectable, inject } from '@angular/core';
import { filter } from 'rxjs';
import { AuthApi, isMissingRoute } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { Timers } from '../platform/timers';
import type { StoredSession } from '../storage/stored-session';
import { cleanTokens } from '../token/clean-tokens';
import type { SignOutReason } from './auth-event';
import { type Backoff, backOff } from './backoff';
import { RefreshLock, type Lease } from './refresh-lock';
import { SessionState } from './session-state';
import { isExpired, receive, renewalPoint } from './session-tokens';

/** Replaces a token, once for all callers and all tabs, or ends the session if it must. */
@Injectable()
export class Refresher {
  readonly #settings = inject(SETTINGS);
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  /** The renewals under way, by the revision that they replace. */
  readonly #flights = new Map<string, Promise<void>>();
  readonly #refused = new Set<string>();
  #backoff?: Backoff;

  /**
   * Resolves with the same sign-in holding newer tokens, or with `null` if it is over or can't be
   * renewed. Rejects if the renewal failed.
   *
   * @param refused - The server has refused the token, so the session can't go on with it.
   */
  async renew(stale: StoredSession, refused = false): Promise<StoredSession | null> {
    const { revision } = stale;
    let flight = this.#flights.get(revision);
    if (!flight) {
      flight = this.#run(stale).finally(() => {
        this.#flights.delete(revision);
        this.#refused.delete(revision);
      });
      this.#flights.set(revision, flight);
    }
    if (refused) this.#refused.add(revision);
    await flight;
    const { current } = this.#state;
    return current?.id === stale.id && current.revision !== revision ? current : null;
  }

  /** Adopts a token that came with an API reply, unless the one it replaces is already gone. */
  async adoptFrom(reply: Reply, sent: StoredSession): Promise<void> {
    const tokens = this.#settings.contract.readRenewal?.(reply);
    if (!tokens) return;
    const fields = receive(cleanTokens(tokens, reply), reply, sent);
    if (fields.tokens.accessToken === sent.tokens.accessToken) return;
    await this.#state.update(sent, (stored) =>
      stored.revision === sent.revision ? { ...stored, ...fields } : stored,
    );
  }

  canRenew(session: StoredSession): boolean {
    return !!this.#requestFor(session);
  }

  /** When `renew` is next called for: to renew, to try again, or to end an expired session. */
  dueAt(session: StoredSession): number {
    const expiresAt = session.expiresAt ?? Infinity;
    if (!this.canRenew(session)) return expiresAt;
    const backoff = this.#backoffOf(session);
    if (!backoff) return renewalPoint(session);
    return this.#outlivesToken(session) ? backoff.retryAt : Math.min(backoff.retryAt, expiresAt);
  }

  /** Drops the wait after a failure, all but the part that the server asked for. */
  hurry(): void {
    if (this.#backoff) this.#backoff.retryAt = this.#backoff.notBefore;
  }

  /** Throws the error of the last attempt to renew these tokens, if there was one. */
  throwIfFailed(session: StoredSession): void {
    const backoff = this.#backoffOf(session);
    if (backoff) throw backoff.error;
  }

  async #run(stale: StoredSession): Promise<void> {
    const holdsStale = (): boolean => this.#state.current?.revision === stale.revision;
    let failure: AuthError | undefined;
    try {
      await this.#attempt(stale);
    } catch (error) {
      failure = error as AuthError;
    }

    const expired = isExpired(stale);
    if (holdsStale() && (expired || this.#refused.has(stale.revision))) {
      const current = this.#state.current as StoredSession;
      if (expired ? !this.#outlivesToken(current) : !this.canRenew(current)) {
        // A tab that holds the lock may yet get new tokens.
        await this.#end(
          stale,
          expired ? 'expired' : 'rejected',
          (stored) => !this.#lock.timeLeft(stored.leasedAt),
        );
      }
    }
    if (!failure) return;
    if (holdsStale()) {
      const backoff = this.#backoffOf(stale);
      if (failure !== backoff?.error) {
        this.#backoff = backOff(stale.revision, failure, backoff);
        this.#state.emit({ type: 'refresh-failed' });
      }
      throw failure;
    }
    if (failure.code === 'rejected') throw failure;
  }

  async #attempt(stale: StoredSession): Promise<void> {
    const { contract, timeoutMs } = this.#settings;
    const backoff = this.#backoffOf(stale);
    const wait = Math.max((backoff?.retryAt ?? 0) - Date.now(), 0);
    // A retry that is near is waited for. One that is far off, or too late to help, is not.
    const barred =
      wait > timeoutMs / 2 || (wait > 0 && isExpired(stale) && !this.#outlivesToken(stale));
    if (wait && !barred)
      await this.#timers.within(wait, this.#state.nextChange()).catch(() => undefined);

    const request = !barred && contract.refresh?.(stale.tokens);
    const turn = await this.#lock.take(
      stale,
      (stored) => !!request && stored.revision === stale.revision && !stored.final,
    );
    if (barred) throw backoff?.error;
    // Callers give up in time, while the exchange goes on: a late answer is still saved.
    if (turn && request) await this.#timers.within(timeoutMs - wait, this.#exchange(request, turn));
  }

  /** Makes the call, and stores its outcome in the same write that frees the lock. */
  async #exchange(request: AuthRequest, { session, leasedAt }: Lease): Promise<void> {
    const state = this.#state;
    const whileMine = (change: Partial<StoredSession>): Promise<void> =>
      state.update(session, (stored) =>
        stored.leasedAt === leasedAt ? { ...stored, ...change } : stored,
      );
    const signInOver$ = state.changes$.pipe(filter(() => state.current?.id !== session.id));

    try {
      const reply = await this.#api.call('refresh', request, session.tokens, signInOver$);
      const fields = receive(this.#api.tokensOf(reply), reply, session);
      await state.update(session, (stored) =>
        stored.revision === session.revision || stored.leasedAt === leasedAt
          ? {
              ...stored,
              ...fields,
              login: stored.tokens.accessToken ? stored.login : reply.body,
              leasedAt: undefined,
            }
          : stored,
      );
    } catch (error) {
      const { code, reply } = error as AuthError;
      if (isMissingRoute(reply)) {
        if (ngDevMode)
          console.warn(
            'ngx-bearer: the server has no refresh route. Set `refresh: null` in the contract.',
          );
        return whileMine({ final: true, leasedAt: undefined });
      }
      if (code !== 'rejected') {
        await whileMine({ leasedAt: session.leasedAt });
        throw error;
      }
      if (session.leasedAt) {
        // An earlier refresh that is still unanswered may be what spent the token. Its answer
        // gets one more lease to arrive in.
        const extendedAt = Date.now();
        await whileMine({ final: true, leasedAt: extendedAt });
        leasedAt = extendedAt;
        await this.#lock.take(session, () => false);
      }
      const lapsed = isExpired(session) && !this.#outlivesToken(session);
      await this.#end(
        session,
        lapsed ? 'expired' : 'rejected',
        (stored) => stored.leasedAt === leasedAt,
      );
      if (state.current?.id !== session.id) throw error;
    }
  }

  /** Ends the session, unless it has newer tokens by now. */
  #end(
    stale: StoredSession,
    reason: SignOutReason,
    sure: (stored: StoredSession) => boolean,
  ): Promise<void> {
    return this.#state.update(
      stale,
      (stored) => (stored.revision === stale.revision && sure(stored) ? null : stored),
      reason,
    );
  }

  /** Whether the session can be renewed after expiry: by a refresh token or a cookie. */
  #outlivesToken(session: StoredSession): boolean {
    const request = this.#requestFor(session);
    return (
      !!request &&
      (!request.authorized ||
        !!session.tokens.refreshToken ||
        this.#settings.contract.withCredentials)
    );
  }

  #requestFor({ tokens, final }: StoredSession): Partial<AuthRequest> | null | undefined {
    try {
      return final ? null : this.#settings.contract.refresh?.(tokens);
    } catch {
      // A fault in the contract is not the server's "no". The attempt itself reports it.
      return {};
    }
  }

  #backoffOf({ revision }: StoredSession): Backoff | undefined {
    const backoff = this.#backoff;
    // After the clock is set back, the wait would last as long as the step.
    return backoff?.revision === revision && Date.now() >= backoff.failedAt ? backoff : undefined;
  }
}
