import { inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { REFRESH_RELAY, SESSION_KIND } from '../hooks';
import { CookieTurns } from '../kinds/cookie-turns';
import { PendingLogout } from '../kinds/pending-logout';
import { askServer } from '../kinds/session-kind';
import { newId } from '../platform/ids';
import { adopt } from '../record/adopt';
import type { Arrival } from '../record/arrival';
import { type SignOutReason, type StoredSession, bareSession } from '../record/stored-session';
import { RefreshLease } from '../renewal/refresh-lease';
import { SessionState } from './session-state';

/** Ends a session on this device, whatever the server says, and then on the server. */
export class SignOut {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #lease = inject(RefreshLease);
  readonly #kind = inject(SESSION_KIND);
  readonly #turns = inject(CookieTurns);
  readonly #pendingLogout = inject(PendingLogout);

  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  /** Never rejects. */
  logout(reason: SignOutReason): Promise<void> {
    const work = this.#turns.inTurn('logout', async () => {
      const { phase, session: known } = this.#state.now;
      // Note the logout now: the page may be gone before it has read the record.
      const mayHaveSession = phase === 'restoring' && !this.#pendingLogout.isPending;
      if (mayHaveSession) this.#pendingLogout.begin();
      const ending = this.#state.end(reason);
      // The call goes out ahead of the write, since the app may leave the page at once.
      const sent = known && this.sendLogout(known);
      const ended = await ending;
      // Another tab may have stored newer tokens.
      const isKnown = ended?.revision === known?.revision;
      if (mayHaveSession && !known && !ended) this.#pendingLogout.settle();
      await (ended ? this.revoke(ended, isKnown ? sent : undefined) : sent);
    });
    this.#state.work$.next(work);
    return work;
  }

  /** Sends a logout again that has not reached the server. Call it in a turn that excludes a login. */
  async resendPending(): Promise<void> {
    if (this.#pendingLogout.isPending) await this.revoke(bareSession(newId()));
  }

  /** Revokes tokens that have arrived for a sign-in that is over. */
  revokeLate(session: StoredSession, arrival: Arrival): Promise<unknown> {
    return this.sendLogout(adopt(session, arrival, this.#contract));
  }

  /** Makes the logout call. Resolves with the refusal, if the server wants a better token for it. */
  async sendLogout({ tokens }: StoredSession): Promise<Reply | undefined> {
    if (this.#wouldHitNextUser()) return undefined;
    this.#pendingLogout.begin();
    try {
      const request = this.#contract.logout?.(tokens);
      if (!request) return undefined;
      await this.#calls.logout(request, tokens);
      this.#pendingLogout.settle();
      return undefined;
    } catch (error) {
      return this.#api.refusalIn(error, 'logout');
    }
  }

  /**
   * Leaves no token of the session alive, if the server can be reached.
   *
   * @param sent - The logout call for these tokens, if it is under way already.
   */
  async revoke(ended: StoredSession, sent = this.sendLogout(ended)): Promise<void> {
    try {
      // A tab that is refreshing revokes the tokens that it gets.
      const isRefreshing = ended.leasedAt && (await this.#lease.look(ended)).is !== 'abandoned';
      // A relay may keep tokens that no page has seen.
      const needsRefresh = !!(await sent) || (this.#relay && ended.attempt);
      if (needsRefresh && !isRefreshing && this.#contract.logout && !this.#wouldHitNextUser()) {
        const arrival = await askServer(this.#kind, this.#contract, ended);
        if (arrival) await this.revokeLate(ended, arrival);
      }
    } catch (error) {
      // The tokens are gone from this device, and expire on the server by themselves.
      if (this.#api.refusalIn(error, 'refresh')) this.#pendingLogout.settle();
    }
    this.#relay?.forget(ended);
  }

  /** Once somebody has signed in again, the browser may add their proof to a call. */
  #wouldHitNextUser(): boolean {
    return this.#kind.hasAmbientProof && !!this.#state.session;
  }
}
