import { inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import type { AuthRequest, Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { SESSION_KIND, UPDATE_CALLS } from '../hooks';
import type { StoredSession } from '../record/stored-session';
import { RefreshLease } from '../renewal/refresh-lease';
import { Renewer } from '../renewal/renewer';
import { Profile } from './profile';
import { SessionState } from './session-state';
import { SignOut } from './sign-out';

/**
 * Makes a call that may replace the tokens. It holds the lease as a refresh does, so a request that
 * is refused meanwhile waits for the new ones.
 */
export class Updater {
  readonly #api = inject(AuthApi);
  readonly #calls = inject(UPDATE_CALLS);
  readonly #kind = inject(SESSION_KIND);
  readonly #state = inject(SessionState);
  readonly #lease = inject(RefreshLease);
  readonly #renewer = inject(Renewer);
  readonly #profile = inject(Profile);
  readonly #signOut = inject(SignOut);

  async update(signIn: StoredSession, request: AuthRequest): Promise<Reply> {
    await this.#calls.beforeUpdate?.();
    const lease = await this.#lease.take(signIn, 'update-begun');
    if (!lease) throw new AuthError('no-session');
    try {
      return await this.#callAndSave(lease.session, request).finally(lease.release);
    } catch (error) {
      if (this.#api.refusalIn(error, 'api'))
        this.#checkSession(lease.session).catch(() => undefined);
      throw error;
    }
  }

  /** A 401 may be about a mistyped password, or about the token. Only another call can tell. */
  #checkSession(session: StoredSession): Promise<unknown> {
    const canRenew = this.#kind.renewable(session) !== 'never';
    return canRenew ? this.#renewer.renew(session) : this.#profile.load(session);
  }

  async #callAndSave(session: StoredSession, request: AuthRequest): Promise<Reply> {
    const answer = await this.#calls.update(request, session.tokens).catch(async (error) => {
      await this.#state.dispatch(session, { type: 'update-failed' });
      throw this.#state.latest(session) ? error : new AuthError('no-session');
    });
    // The change is made, whether or not the profile that shows it can be had now.
    const arrival = this.#state.latest(session)
      ? await this.#calls.withProfile(answer, session.tokens).catch(() => answer)
      : answer;
    const { before } = await this.#state.dispatch(session, {
      type: 'update-answered',
      arrival: { ...arrival, mayChangeUser: this.#kind.hasAmbientProof },
    });
    if (before?.id === session.id) return arrival.reply;

    if (arrival.tokens) await this.#signOut.revokeLate(session, arrival);
    throw new AuthError('no-session');
  }
}
