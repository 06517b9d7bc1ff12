import { inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { Page } from '../platform/page';
import { principalOf } from '../record/identity';
import type { StoredSession } from '../record/stored-session';
import { Renewer } from '../renewal/renewer';
import { ReplyRenewal } from '../renewal/reply-renewal';
import { SessionState } from './session-state';
import { shownIn } from './tab-state';

/** Keeps the user's profile current, where the contract has one. */
export class Profile {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #replyRenewal = inject(ReplyRenewal);

  constructor() {
    this.#state.events$.subscribe(({ type }) => {
      const { session } = this.#state;
      // Don't renew on a refusal here: the tokens are new, and each renewal would lead back here.
      if ((type === 'signed-in' || type === 'refreshed') && session && this.#isDue(session)) {
        this.#loadOnce(session).catch(() => undefined);
      }
    });
    inject(Page).listen(['online'], () => {
      const { session } = this.#state;
      if (session && this.#isDue(session)) this.loadInBackground();
    });
  }

  /** Loads the profile and stores it. A refused token is renewed once, as for any request. */
  async load(session: StoredSession): Promise<void> {
    try {
      return await this.#loadOnce(session);
    } catch (error) {
      const refusal = this.#api.refusalIn(error, 'profile');
      const renewed = refusal && (await this.#renewer.renewRefused(session, refusal));
      if (!renewed) throw error;
      await this.#loadOnce(renewed).catch(async (again: unknown) => {
        // The server will not say who this is even for a new token, so the session is of no use.
        if (this.#api.refusalIn(again, 'profile')) {
          await this.#state.dispatch(renewed, { type: 'profile-refused' });
        }
        throw again;
      });
    }
  }

  loadInBackground(): void {
    const session = shownIn(this.#state.now);
    if (session && this.#state.isSendable(session)) this.load(session).catch(() => undefined);
  }

  #isDue(session: StoredSession): boolean {
    return !!session.isProfileOutdated || this.#state.lacksProfile(session);
  }

  async #loadOnce(session: StoredSession): Promise<void> {
    const arrival = await this.#calls.profile(session.tokens).finally(() => {
      // Neither the profile nor a failure is of use once the sign-in is over.
      if (!this.#state.latest(session)) throw new AuthError('no-session');
    });
    if (!arrival) return;
    // Throws if the contract can't read it.
    principalOf({ ...session, profile: arrival.profile }, this.#contract);
    await this.#state.dispatch(session, { type: 'profile-loaded', arrival });
    await this.#replyRenewal.adoptFrom(arrival.reply, session);
  }
}
