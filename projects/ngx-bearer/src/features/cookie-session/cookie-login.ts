import { Injectable, inject } from '@angular/core';
import {
  ApiScope,
  type Arrival,
  AuthApi,
  AuthError,
  type AuthRequest,
  type FeatureChange,
  PendingLogout,
  Renewer,
  type Reply,
  type ReplyArrival,
  SessionCalls,
  SessionState,
  SignOut,
  type TokenArrival,
  type Transport,
  type UserCalls,
  explainLostCookie,
  tryOrUndefined,
} from '../../core';
import { COOKIE_CONTRACT, isAmbiguousRefusal } from './cookie-contract';
import { CookieSessionKind, NO_TOKENS } from './cookie-session-kind';
import { CookieTransport } from './cookie-transport';
import { Csrf } from './csrf';
import { LoginNotice } from './login-notice';
import { OpenRequests } from './open-requests';
import { SessionCheck } from './session-check';
import { stepAnsweredBy } from './step-answers';

const doubtOwner: FeatureChange = (record) => ({ ...record, isOwnerInDoubt: true });

/** A login or `updateWith` may put another user into the cookie, so "who am I" follows each. */
@Injectable()
export class CookieLogin implements UserCalls {
  readonly #contract = inject(COOKIE_CONTRACT);
  readonly #api = inject(AuthApi);
  readonly #scope = inject(ApiScope);
  readonly #calls = inject(SessionCalls);
  readonly #wire = inject(CookieTransport);
  readonly #kind = inject(CookieSessionKind);
  readonly #pendingLogout = inject(PendingLogout);
  readonly #csrf = inject(Csrf);
  readonly #open = inject(OpenRequests);
  readonly #notice = inject(LoginNotice);
  readonly #state = inject(SessionState);
  readonly #renewer = inject(Renewer);
  readonly #check = inject(SessionCheck);
  readonly #signOut = inject(SignOut);

  async login(request: AuthRequest, credentials: unknown): Promise<TokenArrival & ReplyArrival> {
    // Some backends refuse a login, or ignore it, while the last user's cookie is good.
    if (this.#pendingLogout.isPending) await this.#signOut.resendPending();
    // The start-up has yet to ask "who am I", which may be what sets the CSRF cookie.
    if (this.#state.now.phase === 'restoring' && !this.#csrf.current) await this.#csrf.otherThan();
    if (this.#open.hasWrites) await this.#open.whenWritesAreDone();
    // Ahead of the call, since this page may not live to see its end.
    await this.#doubtOwner();
    if (this.#state.session) await this.#notice.give();
    const reply = await this.#send(request, credentials);
    this.#open.abortInAllTabs();
    try {
      return { ...(await this.#kind.whoAmI()), from: 'login', reply };
    } catch (error) {
      // If the login was slow, a check has settled the first doubt too early.
      await this.#doubtOwner();
      if (!this.#api.refusalIn(error, 'profile')) throw error;
      const hint = ngDevMode && explainLostCookie(this.#scope.urlOf(request.url));
      if (ngDevMode) console.warn(`ngx-bearer: ${hint}`);
      throw new AuthError('rejected', hint, { reply });
    }
  }

  async update(request: AuthRequest): Promise<ReplyArrival> {
    // This call has waited for another, which left the cookie's owner in doubt.
    if (this.#state.session?.isOwnerInDoubt) {
      throw new AuthError('unavailable', ngDevMode && 'Not sent: "who am I" has yet to answer.');
    }
    return this.#calls.update(request, NO_TOKENS).catch((error: AuthError) => {
      const { session } = this.#state;
      if (session && isAmbiguousRefusal(error.reply?.status ?? 0))
        void this.#check.confirms(session);
      throw error;
    });
  }

  withProfile<T extends Arrival>(arrival: T): Promise<T> {
    return this.#calls.withProfile(arrival, NO_TOKENS).catch(async (error: unknown) => {
      await this.#doubtOwner();
      throw error;
    });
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

  /** In all tabs, requests then wait for "who am I" as they would for a refresh. */
  async #doubtOwner(): Promise<void> {
    const doubted = this.#state.session;
    if (doubted) await this.#state.dispatch(doubted, { type: 'feature', change: doubtOwner });
    const { session } = this.#state;
    if (session) this.#renewer.renew(session).catch(() => undefined);
  }
}
