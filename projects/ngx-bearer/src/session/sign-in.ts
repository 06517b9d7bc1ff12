import { Injectable, inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SessionCalls, arrivalFrom } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { newSignIn } from '../record/adopt';
import type { Arrival } from '../record/arrival';
import { principalOf } from '../record/identity';
import type { StoredSession } from '../record/stored-session';
import { cleanTokens } from '../token/clean-tokens';
import type { SignOutReason } from './auth-event';
import { ReplyRenewal } from './reply-renewal';
import { Revoker } from './revoker';
import { SessionState } from './session-state';

/** Starts and ends sign-ins. Of two commands, the one given later wins, whichever ends first. */
@Injectable()
export class SignIn {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #calls = inject(SessionCalls);
  readonly #replyRenewal = inject(ReplyRenewal);
  readonly #revoker = inject(Revoker);
  #given = 0;
  #done = 0;

  async login(
    request: AuthRequest,
    remember: boolean,
    credentials: object,
    proof?: Tokens,
  ): Promise<Reply> {
    const number = ++this.#given;
    const arrival = await this.#calls.login(request, credentials, proof);
    await this.#start(number, newSignIn(arrival, remember, this.#contract));
    return arrival.reply;
  }

  async adopt(tokens: Tokens, remember: boolean): Promise<void> {
    const arrival = { ...arrivalFrom('app'), tokens: cleanTokens(tokens) };
    await this.#start(++this.#given, newSignIn(arrival, remember, this.#contract));
  }

  async logout(reason: SignOutReason): Promise<void> {
    this.#done = ++this.#given;
    const known = this.#state.session;
    const ending = this.#state.end(reason);
    // The call goes out ahead of the write, since the app may leave the page at once.
    const told = known && this.#revoker.tell(known);
    const ended = await ending;
    // Another tab may have stored newer tokens.
    const isKnown = ended?.revision === known?.revision;
    await (ended ? this.#revoker.revoke(ended, isKnown ? told : undefined) : told);
  }

  /** The session that was there stays until the new one is known to be whole. */
  async #start(number: number, session: StoredSession): Promise<void> {
    let loaded: (Arrival & { reply: Reply }) | undefined;
    if (this.#contract.profile) {
      loaded = await this.#calls.profile(session.tokens).catch((error: AuthError) => {
        // Tokens handed over by older code may need a refresh first. The restore sees to that.
        const mayRefresh = !session.login && session.tokens.refreshToken;
        if (!mayRefresh || !this.#api.isRefusal(error, 'profile')) throw error;
        return undefined;
      });
      session = { ...session, profile: loaded?.profile };
    }
    if (!this.#state.lacksProfile(session)) principalOf(session, this.#contract);
    this.#done = Math.max(this.#done, number);
    if (number < this.#done || !(await this.#state.begin(session))) {
      throw new AuthError('no-session', ngDevMode && 'A later login or logout came first.');
    }
    if (loaded) await this.#replyRenewal.adoptFrom(loaded.reply, session);
  }
}
