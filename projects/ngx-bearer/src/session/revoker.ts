import { Injectable, inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { AuthError } from '../contract/auth-error';
import { adopt } from '../record/adopt';
import type { StoredSession } from '../record/stored-session';
import { REFRESH_RELAY } from './hooks';
import { RefreshCall } from './refresh-call';
import { RefreshLock } from './refresh-lock';
import { SessionState } from './session-state';

/** Tells the server that a session is over. It is over here whatever the server says. */
@Injectable()
export class Revoker {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #refreshCall = inject(RefreshCall);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  /**
   * Leaves no token of the session alive, if the server can be reached. Never rejects.
   *
   * @param told - The logout call for these tokens, if it is under way already.
   */
  async revoke(ended: StoredSession, told = this.tell(ended)): Promise<void> {
    try {
      // A tab that is refreshing revokes the tokens that it gets.
      const isRefreshing = ended.leasedAt && (await this.#lock.look(ended)).is !== 'abandoned';
      const wantsGoodToken = await told;
      // A relay may keep tokens that no page has seen.
      const needsRefresh = !isRefreshing && (wantsGoodToken || (this.#relay && ended.attempt));
      const request = needsRefresh && this.#mayCall() && this.#contract.refresh?.(ended.tokens);
      if (request)
        await this.tell(adopt(ended, await this.#refreshCall.send(request, ended), this.#contract));
    } catch {
      // The tokens are gone from this device, and expire on the server by themselves.
    }
    this.#relay?.forget(ended);
  }

  /** Makes the logout call. Resolves with true if the server refused the token for it. */
  async tell({ tokens }: StoredSession): Promise<boolean> {
    try {
      const request = this.#mayCall() && this.#contract.logout?.(tokens);
      if (request) await this.#api.call('logout', request, tokens);
      return false;
    } catch (error) {
      return this.#api.isRefusal(error as AuthError, 'logout');
    }
  }

  /** Once somebody has signed in again, a call with cookies would act on their session. */
  #mayCall(): boolean {
    const { logout, withCredentials } = this.#contract;
    return !!logout && !(withCredentials && this.#state.session);
  }
}
