import { Injectable, inject } from '@angular/core';
import { identify } from '../access/identify';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';
import type { StoredSession } from '../storage/stored-session';
import { readClaims } from '../token/read-claims';
import { Refresher } from './refresher';
import { SessionState } from './session-state';

/** Loads the user's profile, where the contract has one. */
@Injectable()
export class Profile {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  #asked = 0;
  #answered = 0;

  /** Makes the call for a session that need not be the current one. */
  async fetch({ tokens }: StoredSession): Promise<Reply | undefined> {
    const request = this.#contract.profile?.(tokens);
    const reply = request && (await this.#api.call('profile', request, tokens));
    if (reply && !isObject(reply.body)) {
      throw this.#api.error('bad-reply', reply, ngDevMode && 'A profile must be JSON.');
    }
    return reply;
  }

  /** Loads the profile again and stores it. A refused token is renewed once, as for any request. */
  async reload(session: StoredSession): Promise<void> {
    const turn = ++this.#asked;
    const reply = await this.fetch(session).catch(async (error: AuthError) => {
      const renewed = this.isRefusal(error) && (await this.#refresher.renew(session, true));
      if (!renewed) throw error;
      return this.fetch((session = renewed));
    });
    if (!reply || turn < this.#answered) return;
    if (this.#state.current?.id !== session.id) throw new AuthError('no-session');
    this.#answered = turn;
    this.check({ ...session, profile: reply.body });
    await this.#state.update(session, (stored) => ({ ...stored, profile: reply.body }));
    await this.#refresher.adoptFrom(reply, session);
  }

  /** Throws if the contract can't read an identity from the session. */
  check({ tokens, login, profile }: StoredSession): void {
    identify(this.#contract, { claims: readClaims(tokens.accessToken), login, profile });
  }

  isRefusal({ reply }: AuthError): boolean {
    return !!reply?.status && this.#contract.classify(reply, 'profile') === 'unauthenticated';
  }
}
