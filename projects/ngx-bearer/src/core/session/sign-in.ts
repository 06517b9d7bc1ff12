import { inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SessionCalls, arrivalFrom } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { LOGIN_CALL, type LoginCall, REFRESH_RELAY, SESSION_KIND } from '../hooks';
import { CookieTurns } from '../kinds/cookie-turns';
import { PendingLogout } from '../kinds/pending-logout';
import { askServer } from '../kinds/session-kind';
import { newId, ticket } from '../platform/ids';
import { newSignIn } from '../record/adopt';
import { expiryOf } from '../record/expiry';
import { principalOf } from '../record/identity';
import { type StoredSession, bareSession } from '../record/stored-session';
import { ReplyRenewal } from '../renewal/reply-renewal';
import { cleanTokens } from '../token/clean-tokens';
import { timeClaim } from '../token/lifetime';
import { SessionState } from './session-state';
import { SignOut } from './sign-out';

/** Starts sign-ins. The session that was there stays until the new one is known to be whole. */
export class SignIn {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #calls = inject(SessionCalls);
  readonly #loginCall = inject(LOGIN_CALL);
  readonly #state = inject(SessionState);
  readonly #kind = inject(SESSION_KIND);
  readonly #turns = inject(CookieTurns);
  readonly #pendingLogout = inject(PendingLogout);
  readonly #signOut = inject(SignOut);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });
  readonly #replyRenewal = inject(ReplyRenewal);

  /** @param proof - The tokens to authorise the call with, if it needs any. */
  login(
    request: AuthRequest,
    credentials: unknown,
    {
      remember = request.remember ?? true,
      cancelled,
      call = this.#loginCall,
    }: OwnLoginOptions = {},
    proof?: Tokens,
  ): Promise<Reply> {
    const askedAt = ticket();
    const signingIn = this.#turns.inTurn('login', async () => {
      const arrival = await call.login(request, credentials, proof);
      await this.#begin(newSignIn(arrival, remember), askedAt, cancelled);
      return arrival.reply;
    });
    this.#state.signIns$.next(signingIn);
    return signingIn;
  }

  async withTokens(tokens: Tokens, { remember = true }: SignInOptions = {}): Promise<void> {
    const arrival = { ...arrivalFrom('app'), tokens: cleanTokens(tokens) };
    const session = newSignIn(arrival, remember);
    // The app's tokens may be old. If the device's clock is wrong, believing `exp` costs one refresh.
    const expiresAt =
      tokens.expiresIn === null ? NaN : timeClaim(arrival.tokens.accessToken, 'exp');
    const isOld = expiresAt < expiryOf(session) && this.#kind.renewable(session) === 'after-expiry';
    const signingIn = this.#begin(isOld ? { ...session, expiresAt } : session, arrival.askedAt);
    this.#state.signIns$.next(signingIn);
    return signingIn;
  }

  /** Signs in whomever the server finds by the cookie. They may have signed in outside the app. */
  findSession({ remember = true }: SignInOptions = {}): Promise<void> {
    const askedAt = ticket();
    return this.#turns.inTurn('find', async () => {
      // Another tab may have had the turn for the same purpose.
      await this.#state.sync();
      if (this.#state.session) return;
      const bare = bareSession(newId());
      const hasLoggedOut = this.#pendingLogout.isPending;
      await this.#signOut.resendPending();
      const asking = hasLoggedOut ? undefined : askServer(this.#kind, this.#contract, bare);
      if (!asking) throw new AuthError('no-session');
      const arrival = await asking.catch((error: AuthError) => {
        throw error.code === 'rejected' ? new AuthError('no-session', null, error) : error;
      });
      this.#relay?.forget(bare);
      await this.#begin(newSignIn(arrival, remember), askedAt);
    });
  }

  async #begin(first: StoredSession, askedAt: number, cancelled?: AbortSignal): Promise<void> {
    const loaded = this.#state.lacksProfile(first) ? await this.#profileFor(first) : undefined;
    const session = loaded ? { ...first, profile: loaded.profile } : first;
    // Throws if the contract can't read it.
    if (!this.#state.lacksProfile(session)) principalOf(session, this.#contract);
    if (cancelled?.aborted || !(await this.#state.begin(session, askedAt))) {
      // Else the browser's proof of it would outlive whatever has overtaken it.
      if (this.#kind.hasAmbientProof) await this.#signOut.sendLogout(session);
      throw new AuthError(
        'no-session',
        ngDevMode && 'A cancel, a logout or a later login came first.',
      );
    }
    this.#pendingLogout.settle();
    if (loaded) await this.#replyRenewal.adoptFrom(loaded.reply, session);
  }

  #profileFor({ login, tokens }: StoredSession): ReturnType<SessionCalls['profile']> {
    return this.#calls.profile(tokens).catch((error: unknown) => {
      // Tokens handed over by older code may need a refresh first. The restore sees to that.
      const mayRefresh = !login && tokens.refreshToken;
      if (mayRefresh && this.#api.refusalIn(error, 'profile')) return undefined;
      throw error;
    });
  }
}

/** The options of `login`, `loginWith` and `setSession`. */
export interface SignInOptions {
  /** False: the session ends with the browser. Default: true. */
  remember?: boolean;
}

/** The options for the answer to a step. */
export interface AnswerOptions extends SignInOptions {
  /** Those of the first step, for `readStep`. */
  credentials?: unknown;
  /** Once this is aborted, the answer signs nobody in. */
  cancelled?: AbortSignal;
}

/** With the call that takes the place of the usual one. */
export interface OwnLoginOptions extends AnswerOptions {
  call?: LoginCall;
}
