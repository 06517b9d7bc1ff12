import { Injectable, Injector, inject } from '@angular/core';
import { ApiScope } from '../api/api-scope';
import { AuthApi } from '../api/auth-api';
import { explainLostCookie } from '../api/explain-cookie';
import { SessionCalls, arrivalFrom } from '../api/session-calls';
import type { AuthRequest, Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import type { Arrival } from '../record/arrival';
import { Refresher, SessionState, SignOut } from '../session';
import { CookieTurns } from '../storage/cookie-turns';
import { isDoubtfulRefusal } from './cookie-contract';
import { Csrf } from './csrf';
import { isOwnerInDoubt } from './owner-in-doubt';

const NO_TOKENS: Tokens = { accessToken: '', expiresIn: null };

/** The session's calls where no reply has a token: "who am I" decides. */
@Injectable()
export class CookieCalls extends SessionCalls {
  readonly #api = inject(AuthApi);
  readonly #turns = inject(CookieTurns);
  readonly #scope = inject(ApiScope);
  /** What it gives depends on these calls, so it is asked late. */
  readonly #injector = inject(Injector);

  override rotatesCookie(): boolean {
    return false;
  }

  override async login(request: AuthRequest): Promise<Arrival & { tokens: Tokens; reply: Reply }> {
    // Some backends refuse a login, or ignore it, while the last user's cookie is good.
    if (this.#turns.isLogoutUnheard) await this.#injector.get(SignOut).resendUnheard();
    // The start-up has yet to ask "who am I", which may be what sets the CSRF cookie.
    const csrf = this.#injector.get(Csrf);
    const isEarly = this.#injector.get(SessionState).now.phase === 'restoring';
    if (isEarly && !csrf.current) await csrf.otherThan();
    // Ahead of the call, since this page may not live to see its end.
    await this.#doubtOwner();
    const reply = await this.#api.call('login', request);
    try {
      return { ...(await this.#whoAmI()), from: 'login', reply };
    } catch (error) {
      // If the login was slow, a check has settled the first doubt too early.
      await this.#doubtOwner();
      if (!this.#api.refusalIn(error, 'profile')) throw error;
      const hint = ngDevMode && explainLostCookie(this.#scope.urlOf(request.url));
      if (ngDevMode) console.warn(`ngx-bearer: ${hint}`);
      throw new AuthError('rejected', hint, { reply });
    }
  }

  override refresh(): Promise<Arrival & { tokens: Tokens }> {
    return this.#whoAmI().catch((error: AuthError) => {
      // There is no token whose end could end the session instead, so this is tried again.
      throw error.code === 'bad-reply' ? new AuthError('unavailable', error.message, error) : error;
    });
  }

  override async update(request: AuthRequest): Promise<Arrival & { reply: Reply }> {
    // It has waited for a call that left the cookie's owner in doubt.
    const { session } = this.#injector.get(SessionState);
    if (session && isOwnerInDoubt(session)) {
      throw new AuthError('unavailable', ngDevMode && 'Not sent: "who am I" has yet to answer.');
    }
    return super.update(request, NO_TOKENS).catch((error: AuthError) => {
      if (isDoubtfulRefusal(error.reply?.status ?? 0)) this.#checkSession();
      throw error;
    });
  }

  override withProfile<T extends Arrival>(arrival: T): Promise<T> {
    return super.withProfile(arrival, NO_TOKENS).catch(async (error: unknown) => {
      await this.#doubtOwner();
      throw error;
    });
  }

  async #whoAmI(): Promise<Arrival & { tokens: Tokens }> {
    const arrival = await this.profile(NO_TOKENS);
    return { ...arrivalFrom('refresh'), ...arrival, from: 'refresh', tokens: NO_TOKENS };
  }

  /**
   * The cookie may no longer be that of the user who is shown. The session counts as expired, so that
   * in all tabs its requests wait for "who am I" as they would for a refresh.
   */
  async #doubtOwner(): Promise<void> {
    const state = this.#injector.get(SessionState);

    if (state.session) await state.dispatch(state.session, { type: 'token-expired' });
    this.#checkSession();
  }

  #checkSession(): void {
    const { session } = this.#injector.get(SessionState);
    if (session)
      this.#injector
        .get(Refresher)
        .renew(session)
        .catch(() => undefined);
  }
}
