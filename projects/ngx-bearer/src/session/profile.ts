import { Injectable, inject } from '@angular/core';
import { withoutPassword } from '../access/stored-bodies';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';
import { principalOf } from '../record/principal-of';
import type { StoredSession } from '../record/stored-session';
import { Refresher } from './refresher';
import { ReplyRenewal } from './reply-renewal';
import { SessionState } from './session-state';

/** Loads the user's profile, where the contract has one. */
@Injectable()
export class Profile {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #replyRenewal = inject(ReplyRenewal);
  #asked = 0;
  #answered = 0;

  /** Makes the call for a session that need not be the current one. */
  async fetch({ tokens }: StoredSession): Promise<Reply | undefined> {
    const request = this.#contract.profile?.(tokens);
    const reply = request && (await this.#api.call('profile', request, tokens));
    if (reply && !isObject(reply.body)) {
      throw this.#api.error('bad-reply', reply, ngDevMode && 'A profile must be JSON.');
    }
    return reply && { ...reply, body: withoutPassword(reply.body) };
  }

  /** Loads the profile again and stores it. A refused token is renewed once, as for any request. */
  async reload(session: StoredSession): Promise<void> {
    const number = ++this.#asked;
    const reply = await this.fetch(session).catch(async (error: AuthError) => {
      const renewed =
        this.#api.isRefusal(error, 'profile') &&
        (await this.#refresher.replace(session, error.reply));
      if (!renewed) throw error;
      return this.fetch((session = renewed));
    });
    if (!reply || number < this.#answered) return;
    if (!this.#state.latest(session)) throw new AuthError('no-session');
    this.#answered = number;
    this.check({ ...session, profile: reply.body });
    await this.#state.update(session, (stored) => ({ ...stored, profile: reply.body }));
    await this.#replyRenewal.adoptFrom(reply, session);
  }

  /** Throws if the contract can't read an identity from the session. */
  check(session: StoredSession): void {
    principalOf(session, this.#contract);
  }
}
