import { Injectable, inject } from '@angular/core';
import {
  ApiScope,
  AuthApi,
  AuthError,
  type AuthRequest,
  CookieTurns,
  type LoginCall,
  type Reply,
  type ReplyArrival,
  SessionState,
  SignOut,
  type TokenArrival,
  type Transport,
  explainLostCookie,
  ticket,
  tryOrUndefined,
} from '../../core';
import { COOKIE_CONTRACT } from './cookie-contract';
import { CookieTransport } from './cookie-transport';
import { Csrf } from './csrf';
import { LoginNotice } from './login-notice';
import { OpenRequests } from './open-requests';
import { OwnerDoubt } from './owner-doubt';
import { SessionCheck } from './session-check';
import { stepAnsweredBy } from './step-answers';
import { WhoAmI } from './who-am-i';

/** One login, from top to bottom: clear the way in all tabs, make the call, and ask "who am I". */
@Injectable()
export class CookieLogin implements LoginCall {
  readonly #contract = inject(COOKIE_CONTRACT);
  readonly #api = inject(AuthApi);
  readonly #scope = inject(ApiScope);
  readonly #wire = inject(CookieTransport);
  readonly #whoAmI = inject(WhoAmI);
  readonly #doubt = inject(OwnerDoubt);
  readonly #turns = inject(CookieTurns);
  readonly #csrf = inject(Csrf);
  readonly #open = inject(OpenRequests);
  readonly #notice = inject(LoginNotice);
  readonly #state = inject(SessionState);
  readonly #check = inject(SessionCheck);
  readonly #signOut = inject(SignOut);

  async login(request: AuthRequest, credentials: unknown): Promise<TokenArrival & ReplyArrival> {
    // Some backends refuse a login, or ignore it, while the last user's cookie is good.
    await this.#signOut.resendPending();
    // The start-up has yet to ask "who am I", which may be what sets the CSRF cookie.
    if (this.#state.now.phase === 'restoring' && !this.#csrf.current) await this.#csrf.otherThan();
    const wasInDoubt = this.#doubt.isRaised;
    // Ahead of the call, since this page may not live to see its end.
    await this.#doubt.raise();
    await this.#notice.give();
    this.#turns.prolong();

    const reply = await this.#send(request, credentials).catch(async (error: AuthError) => {
      const isStillGuest = error.code === 'rejected' && !wasInDoubt && !this.#state.session;
      if (isStillGuest) this.#doubt.settle(ticket());
      else await this.#doubtAndVerify();
      throw error;
    });
    this.#open.abortInAllTabs();
    try {
      return { ...(await this.#whoAmI.ask()), from: 'login', reply };
    } catch (error) {
      const isNobody = !!this.#api.refusalIn(error, 'profile');
      if (!isNobody || this.#state.session) await this.#doubtAndVerify();
      if (!isNobody) throw error;
      const hint = ngDevMode && explainLostCookie(this.#scope.urlOf(request.url));
      if (ngDevMode) console.warn(`ngx-bearer: ${hint}`);
      throw new AuthError('rejected', hint, { reply });
    }
  }

  #send(request: AuthRequest, credentials: unknown): Promise<Reply> {
    const transport: Transport = (outgoing, next) =>
      this.#wire.sendCall(outgoing, next, 'login', stepAnsweredBy(request));
    const call = (each: AuthRequest): Promise<Reply> =>
      this.#api.call('login', each, undefined, { transport, credentials });
    return call(request).catch((error: AuthError) => {
      const { code, reply } = error;
      const again =
        code === 'rejected' &&
        reply &&
        tryOrUndefined(() => this.#contract.retryLogin?.(reply, request));
      if (!again) throw error;
      return call(again);
    });
  }

  /** Raised again, since a question may have settled the first doubt while a slow login was out. */
  async #doubtAndVerify(): Promise<void> {
    await this.#doubt.raise();
    this.#check.verifyInBackground();
  }
}
