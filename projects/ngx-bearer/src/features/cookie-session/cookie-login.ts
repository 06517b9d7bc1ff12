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
  PENDING_STEP,
  SETTINGS,
  SessionState,
  SignOut,
  type TokenArrival,
  type Transport,
  bareSession,
  explainLostCookie,
  newId,
  shownIn,
  ticket,
  tryOrUndefined,
  userIdIn,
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
  readonly #settings = inject(SETTINGS);
  readonly #pendingStep = inject(PENDING_STEP);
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
    const reply = await this.#changeCookie(() => this.#sendLogin(request, credentials));
    try {
      return { ...(await this.#whoAmI.ask()), from: 'login', reply };
    } catch (error) {
      const refusal = this.#api.refusalIn(error, 'profile');
      if (!refusal || this.#state.session) await this.#doubtAndVerify();
      throw refusal ? this.#whyNobody(request, reply, refusal) : error;
    }
  }

  /** The call has done its work, so it is no failure if "who am I" can't be had. */
  async loginIfPossible(
    request: AuthRequest,
    credentials: unknown,
  ): Promise<(TokenArrival & ReplyArrival) | Reply> {
    const reply = await this.#changeCookie(() => this.#send(request, credentials));
    const arrival = await this.#whoAmI.ask().catch(() => undefined);
    const shown = shownIn(this.#state.now);
    const id = arrival && userIdIn({ profile: arrival.profile }, this.#settings.contract);
    if (arrival && (!shown || id !== this.#state.now.user.id))
      return { ...arrival, from: 'login', reply };
    if (this.#doubt.isRaised || this.#state.session) await this.#doubtAndVerify();
    return reply;
  }

  async #changeCookie(send: () => Promise<Reply>): Promise<Reply> {
    // Some backends refuse a login, or ignore it, while the last user's cookie is good.
    await this.#signOut.resendPending();
    // The start-up has yet to ask "who am I", which may be what sets the CSRF cookie.
    if (this.#state.now.phase === 'restoring' && !this.#csrf.current) await this.#csrf.otherThan();
    const wasInDoubt = this.#doubt.isRaised;
    // Ahead of the call, since this page may not live to see its end.
    await this.#doubt.raise();
    await this.#notice.give();
    this.#turns.prolong();

    const reply = await send().catch(async (error: AuthError) => {
      const isStillGuest = error.code === 'rejected' && !wasInDoubt && !this.#state.session;
      if (isStillGuest) this.#doubt.settle(ticket());
      else await this.#doubtAndVerify();
      throw error;
    });
    this.#open.abortInAllTabs();
    return reply;
  }

  #whyNobody(request: AuthRequest, reply: Reply, refusal: Reply): AuthError {
    const step = this.#pendingStep.value;
    if (step) return Object.assign(this.#api.error('rejected', refusal), { step });
    // The server knows the user and keeps them out, as until their address is confirmed.
    const isKeptOut = refusal.status === 403 && !reply.headers.has('Location');
    const { serverMessage } = isKeptOut
      ? this.#api.error('rejected', refusal)
      : { serverMessage: undefined };
    const hint = ngDevMode && explainLostCookie(this.#scope.urlOf(request.url));
    if (ngDevMode) console.warn(`ngx-bearer: ${hint}`);
    return new AuthError('rejected', hint, { reply, serverMessage });
  }

  async #sendLogin(request: AuthRequest, credentials: unknown): Promise<Reply> {
    try {
      return await this.#send(request, credentials);
    } catch (error) {
      const { code, reply } = error as AuthError;
      if (code !== 'rejected' || !reply) throw error;
      // Such a server tries no login while the cookie is that of a user whom it keeps out.
      if (this.#whoAmI.isKeptOut && !this.#state.session && reply.headers.has('Location')) {
        await this.#signOut.sendLogout(bareSession(newId()));
        return this.#send(request, credentials);
      }
      const again = tryOrUndefined(() => this.#contract.retryLogin?.(reply, request));
      if (!again) throw error;
      return this.#send(again, credentials);
    }
  }

  #send(request: AuthRequest, credentials: unknown): Promise<Reply> {
    const transport: Transport = (outgoing, next) =>
      this.#wire.sendCall(outgoing, next, 'login', stepAnsweredBy(request));
    return this.#api.call('login', request, undefined, { transport, credentials });
  }

  /** Raised again, since a question may have settled the first doubt while a slow login was out. */
  async #doubtAndVerify(): Promise<void> {
    await this.#doubt.raise();
    this.#check.verifyInBackground();
  }
}
