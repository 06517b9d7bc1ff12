import { Injectable, type Signal, computed, inject } from '@angular/core';
import { type Observable, distinctUntilChanged, filter, map } from 'rxjs';
import type { AuthPermission, AuthRole, AuthUser } from '../access/auth-types';
import { type Rule, satisfies } from '../access/rule';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Claims, Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';
import { CALL_WRAPPER, SESSION_KIND, SESSION_VIEW } from '../hooks';
import { principalOf } from '../record/identity';
import type { SignOutReason, StoredSession } from '../record/stored-session';
import { Renewer } from '../renewal/renewer';
import { readClaims } from '../token/read-claims';
import { CurrentUser, viewChanges } from './current-user';
import { Profile } from './profile';
import { Restore } from './restore';
import { SessionState } from './session-state';
import { type AnswerOptions, SignIn, type SignInOptions } from './sign-in';
import { SignOut } from './sign-out';
import { type AuthEvent, type AuthStatus, shownIn } from './tab-state';
import { TokenSource } from './token-source';
import { Updater } from './updater';

/** Keeps a signal's object while its content is the same, so that nothing flickers. */
const BY_CONTENT = {
  equal: (a: unknown, b: unknown): boolean =>
    a === b || (JSON.stringify(a) === JSON.stringify(b) && isPlainData([a, b])),
};

/** Whether JSON shows all of a value. It misses a private field, a closure and the content of a Map. */
function isPlainData(value: unknown): boolean {
  if (!isObject(value)) return typeof value !== 'function';
  const isPlain = [Object, Array, Date].some(
    (type) => Object.getPrototypeOf(value) === type.prototype,
  );
  return isPlain && Object.values(value).every(isPlainData);
}

/**
 * The session: its state as signals, its commands as promises.
 *
 * @example
 * ```ts
 * const auth = inject(AuthService);
 * await auth.login({ username, password });
 * ```
 */
@Injectable()
export class AuthService<User = unknown> {
  readonly #contract = inject(SETTINGS).contract;
  readonly #kind = inject(SESSION_KIND);
  readonly #state = inject(SessionState);
  readonly #tokens = inject(TokenSource);
  readonly #renewer = inject(Renewer);
  readonly #profile = inject(Profile);
  readonly #signIn = inject(SignIn);
  readonly #signOut = inject(SignOut);
  readonly #restore = inject(Restore);
  readonly #updater = inject(Updater);
  readonly #wrapCall = inject(CALL_WRAPPER, { optional: true });
  readonly #view = inject(SESSION_VIEW);
  readonly #user = inject(CurrentUser);
  readonly #session = this.#user.session;
  readonly #principal = this.#user.principal;

  readonly status: Signal<AuthStatus> = computed(() => this.#view.state().phase);
  readonly isAuthenticated: Signal<boolean> = computed(() => !!this.#session());
  /** Under `withReauthentication`: the session is over, and the page waits for its user. */
  readonly isLocked: Signal<boolean> = computed(() => !!this.#view.isLocked?.());
  /** Why this tab's last session ended, also while the page is locked. `null` after a sign-in. */
  readonly signOutReason: Signal<SignOutReason | null> = computed(
    () => this.#state.state().endReason ?? null,
  );
  readonly user: Signal<AuthUser<User> | null> = computed(
    () => this.#principal().user as AuthUser<User> | null,
    BY_CONTENT,
  );
  /** Tells one user from another; `null` when signed out, or if the backend does not say. */
  readonly userId: Signal<string | null> = computed(() => this.#principal().id);
  readonly roles: Signal<readonly AuthRole[]> = computed(
    () => this.#principal().roles as AuthRole[],
    BY_CONTENT,
  );
  readonly permissions: Signal<readonly AuthPermission[]> = computed(
    () => this.#principal().permissions as AuthPermission[],
    BY_CONTENT,
  );
  /** The current user and each change. It is silent while restoring. */
  readonly user$: Observable<AuthUser<User> | null> = this.#valuesOf(this.user);
  /** The value now and at each change. It is silent while restoring. */
  readonly isAuthenticated$: Observable<boolean> = this.#valuesOf(this.isAuthenticated);

  /** The token as it is now, for code that can't wait. It may have expired. */
  readonly accessToken: Signal<string | null> = computed(() => {
    const session = this.#user.isClosingPage() ? undefined : shownIn(this.#state.state());
    return session?.tokens.accessToken || null;
  });
  /** Decoded, never verified: the server is the authority. */
  readonly claims: Signal<Claims | null> = computed(
    () => readClaims(this.#session()?.tokens.accessToken ?? ''),
    BY_CONTENT,
  );
  /** When the access token arrived, in ms on this device's clock. */
  readonly receivedAt: Signal<number | null> = computed(() => this.#session()?.receivedAt ?? null);
  /** When the access token expires, in ms on this device's clock; `null` if unknown. */
  readonly expiresAt: Signal<number | null> = computed(() => this.#session()?.expiresAt ?? null);
  readonly events$: Observable<AuthEvent> = this.#view.events$;

  /** Resolves when `status` has left `restoring`. */
  ready(): Promise<void> {
    return this.#restore.whenDone();
  }

  /** Signs in. A failure rejects with an `AuthError` and leaves any existing session as it was. */
  async login(credentials: object, options?: SignInOptions): Promise<void> {
    await this.#signIn.login(
      this.#contract.login(credentials, { remember: options?.remember }),
      credentials,
      options,
    );
  }

  /**
   * Signs in with any call that answers like a login: sign-up, a second factor, a link from an email.
   *
   * @example
   * ```ts
   * await auth.loginWith({ url: '/users', body: { email, password } });
   * ```
   */
  async loginWith(request: AuthRequest, options?: SignInOptions): Promise<Reply> {
    const caller = request.authorized ? await this.#tokens.whenSendable() : undefined;
    const credentials: unknown =
      (options as AnswerOptions | undefined)?.credentials ?? request.form ?? request.body;
    return this.#signIn.login(request, credentials, options, caller?.tokens);
  }

  /**
   * Makes an authorised call that may answer with new tokens or a new user, and keeps the sign-in.
   * It is sent once. A "no" rejects, and leaves the session as it was.
   *
   * @example
   * ```ts
   * await auth.updateWith({ method: 'PUT', url: '/user', body: { email } });
   * ```
   */
  async updateWith(request: AuthRequest): Promise<Reply> {
    const send = async (): Promise<Reply> =>
      this.#updater.update(await this.#requireSession(), request);
    return this.#wrapCall?.(send) ?? send();
  }

  /** Signs in with tokens from elsewhere, such as SSO or older code. */
  async setSession(tokens: Tokens, options?: SignInOptions): Promise<void> {
    await this.#signIn.withTokens(tokens, options);
    if (this.#state.now.phase !== 'restoring') return;
    // The tokens needed a refresh first.
    await this.ready();
    if (!this.#state.session) throw new AuthError('rejected');
  }

  /**
   * Renews the token now. The library does so by itself; call this to pick up new claims. In cookie
   * mode it also signs in with a cookie that was set outside the app.
   */
  async refresh(): Promise<void> {
    // Tokens that another tab got before this call are not new enough.
    await this.#state.sync();
    const { session } = this.#state;
    if (!session && this.#kind.findsSessions) return this.#signIn.findSession();
    this.#renewer.skipBackoff();
    const renewed = session && (await this.#renewer.renew(session));
    if (renewed) return void principalOf(renewed, this.#contract);
    throw session && this.#state.latest(session)
      ? new AuthError('unavailable', ngDevMode && 'This session has no way to refresh.')
      : new AuthError('no-session');
  }

  /** Loads the profile again. Does nothing if the contract has no `profile`. */
  async reloadUser(): Promise<void> {
    await this.#profile.load(await this.#requireSession());
  }

  /** Ends the session at once in all tabs, then tells the server. Never rejects. */
  logout(): Promise<void> {
    return this.signOut('logout');
  }

  /**
   * A token that is good now, for WebSocket, SSE and fetch; `null` when signed out.
   * Rejects if it has expired and the server can't be reached.
   *
   * @param options - `refused` is a token that the server has turned down. The result is then
   *   another, by one refresh for all callers, or `null` if there is no other to be had.
   */
  async getAccessToken(options?: { refused?: string }): Promise<string | null> {
    const isRefused = (session?: StoredSession): boolean =>
      !!options?.refused && session?.tokens.accessToken === options.refused;
    let session = await this.#tokens.whenSendable().catch((error: AuthError) => {
      if (error.code !== 'rejected') throw error;
      return undefined;
    });
    if (session && isRefused(session)) session = await this.#tokens.replaceRefused(session);
    return isRefused(session) ? null : session?.tokens.accessToken || null;
  }

  /** Reactive, so it may be called in a template or a `computed`. */
  hasRole(rule: Rule<AuthRole>): boolean {
    return this.#meets(rule, this.roles(), 'role');
  }

  /** Reactive, so it may be called in a template or a `computed`. */
  hasPermission(rule: Rule<AuthPermission>): boolean {
    return this.#meets(rule, this.permissions(), 'permission');
  }

  /** `logout`, with the reason to report. For test doubles. */
  protected signOut(reason: SignOutReason): Promise<void> {
    return this.#signOut.logout(reason);
  }

  #valuesOf<T>(read: () => T): Observable<T> {
    return viewChanges().pipe(
      filter(() => this.status() !== 'restoring'),
      map(read),
      distinctUntilChanged(),
    );
  }

  async #requireSession(): Promise<StoredSession> {
    const session = await this.#tokens.whenSendable();
    if (!session) throw new AuthError('no-session');
    return session;
  }

  #meets(rule: Rule, names: readonly string[], kind: 'role' | 'permission'): boolean {
    const has = (wanted: string): boolean =>
      names.some((held) => this.#contract.grants(held, wanted, kind));
    return satisfies(rule, has, this.#user.isKnown());
  }
}
