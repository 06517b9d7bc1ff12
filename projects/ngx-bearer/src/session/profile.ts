import { Injectable, inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { adopt } from '../record/adopt';
import { principalOf } from '../record/identity';
import type { StoredSession } from '../record/stored-session';
import { Refresher } from './refresher';
import { ReplyRenewal } from './reply-renewal';
import { SessionState } from './session-state';

/** Loads the user's profile, where the contract has one. */
@Injectable()
export class Profile {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #replyRenewal = inject(ReplyRenewal);

  /** Loads the profile again and stores it. A refused token is renewed once, as for any request. */
  async reload(session: StoredSession): Promise<void> {
    const arrival = await this.#calls.profile(session.tokens).catch(async (error: AuthError) => {
      const renewed =
        this.#api.isRefusal(error, 'profile') &&
        (await this.#refresher.replace(session, error.reply));
      if (!renewed) throw error;
      return this.#calls.profile((session = renewed).tokens);
    });
    if (!arrival) return;
    if (!this.#state.latest(session)) throw new AuthError('no-session');
    principalOf({ ...session, profile: arrival.profile }, this.#contract);
    await this.#state.update(session, (stored) => adopt(stored, arrival, this.#contract));
    await this.#replyRenewal.adoptFrom(arrival.reply, session);
  }
}
