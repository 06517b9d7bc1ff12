import {
  EnvironmentInjector,
  Injectable,
  inject,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { Router, type UrlTree } from '@angular/router';
import {
  ApiScope,
  AuthError,
  AuthService,
  CSRF_TOKEN,
  PENDING_STEP,
  Page,
  PendingLogout,
  SESSION_KIND,
  SETTINGS,
  SessionState,
  SignIn,
  type SignInOptions,
  explainLostCookie,
  injectLogoutDelivery,
  loginPageFor,
  newId,
  pathOf,
  returnUrlIn,
} from '../../core';
import { CallbackAddress } from './callback-address';
import type { ExternalLogin } from './external-login';
import { EXTERNAL_LOGIN_OPTIONS } from './external-login-options';
import { leaveFor } from './leave-for';
import { type Started, StartedLogin, isRecent } from './started-login';

const STEP_IS_OPEN = /* @__PURE__ */ Symbol();
const FAILURE_FIELDS = ['error_description', 'error', 'reason'];

/** The way to the provider, and the way back. */
@Injectable()
export class ExternalLoginFlow implements ExternalLogin {
  readonly #settings = inject(SETTINGS);
  readonly #options = inject(EXTERNAL_LOGIN_OPTIONS);
  readonly #injector = inject(EnvironmentInjector);
  readonly #document = inject(Page).document;
  readonly #router = inject(Router);
  readonly #scope = inject(ApiScope);
  readonly #kind = inject(SESSION_KIND);
  readonly #pendingLogout = inject(PendingLogout);
  readonly #auth = inject(AuthService);
  readonly #state = inject(SessionState);
  readonly #signIn = inject(SignIn);
  readonly #deliverLogout = injectLogoutDelivery();
  readonly #csrfToken = inject(CSRF_TOKEN, { optional: true });
  readonly #pendingStep = inject(PENDING_STEP, { optional: true });
  readonly #address = inject(CallbackAddress);
  readonly #started = inject(StartedLogin);
  readonly #error = signal<AuthError | null>(null);

  readonly error = this.#error.asReadonly();

  constructor() {
    this.#auth.events$.subscribe(({ type }) => type === 'signed-in' && this.#error.set(null));
  }

  start(provider: string, options: SignInOptions & { returnUrl?: string } = {}): Promise<void> {
    const leaving = this.#leave(provider, options);
    this.#state.signIns$.next(leaving);
    return leaving;
  }

  async #leave(provider: string, options: SignInOptions & { returnUrl?: string }): Promise<void> {
    this.#error.set(null);
    if (!this.#document) return;
    const { remember, returnUrl = this.#openPagesReturnUrl() } = options;
    try {
      await this.#auth.ready();
      await this.#scope.pending;
      // Later, the last logout would end the new session, or its cookie would pass for the new user's.
      await this.#deliverLogout();
      const state = newId() + newId();
      const csrfToken = (await this.#csrfToken?.()) ?? null;
      const login = { provider, state, csrfToken, callbackUrl: this.#address.urlFor(state) };
      const request = await runInInjectionContext(this.#injector, () => this.#options.start(login));
      this.#started.save({ state, startedAt: Date.now(), remember, returnUrl });
      leaveFor(this.#document, this.#scope.urlOf(request.url), request);
    } catch (error) {
      throw this.#fail(error, 'start');
    }
  }

  /** Takes the browser back. Resolves with where it goes next. */
  async finish(routerUrl: string): Promise<UrlTree> {
    const params = this.#address.take(routerUrl);
    const started = this.#started.read();
    const isOurs = !!started && (!this.#options.checkState || params['state'] === started.state);
    // Some backends drop the state when they report a failure, which changes no session anyway.
    const hasFailed = FAILURE_FIELDS.some((name) => params[name]);
    // The text of another login's failure may be anybody's.
    const mayBeOurs = isOurs || !params['state'];
    const serverMessage = mayBeOurs
      ? FAILURE_FIELDS.map((name) => params[name]).find(Boolean)
      : undefined;
    if (isOurs || hasFailed) this.#started.clear();
    await this.#auth.ready();

    const { loginUrl, homeUrl } = this.#settings;
    try {
      if (started && hasFailed)
        throw new AuthError('rejected', ngDevMode && 'The provider or the backend said no.', {
          serverMessage,
        });
      if (!isOurs || !isRecent(started, Date.now()))
        throw new AuthError('bad-reply', ngDevMode && NOT_OURS);
      await this.#signInWith(params, started);
      return (
        returnUrlIn(this.#router, started.returnUrl, routerUrl) ?? this.#router.parseUrl(homeUrl())
      );
    } catch (error) {
      // Back or a reload brings a signed-in user here again, to whom nothing has happened.
      const isNews = started || !this.#auth.isAuthenticated();
      if (isNews && error !== STEP_IS_OPEN) this.#fail(error, 'finish');
      return loginPageFor(this.#router, loginUrl, started?.returnUrl);
    }
  }

  async #signInWith(params: Record<string, string>, { remember }: Started): Promise<unknown> {
    const result = runInInjectionContext(this.#injector, () => this.#options.finish(params));
    if (result && 'url' in result) return this.#auth.loginWith(result, { remember });
    if (result) return this.#auth.setSession(result, { remember });
    if (!this.#kind.hasAmbientProof) {
      const names = ngDevMode && Object.keys(params).join(', ');
      throw new AuthError(
        'bad-reply',
        ngDevMode &&
          `The address has no token. Give withExternalLogin a finish() that reads one of: ${names}.`,
      );
    }
    // Whoever this cookie names has signed in after the last logout.
    this.#pendingLogout.settle();
    const asking = this.#state.session
      ? this.#auth.refresh()
      : this.#signIn.findSession({ remember });
    return asking.catch((error: AuthError) => {
      if (error.code !== 'no-session') throw error;
      // The login page shows the step, which is no error.
      if (this.#pendingStep?.value) throw STEP_IS_OPEN;
      const hint = ngDevMode && explainLostCookie(this.#scope.urlOf(''));
      if (ngDevMode) console.warn(`ngx-bearer: ${hint}`);
      throw new AuthError('rejected', hint);
    });
  }

  #openPagesReturnUrl(): string | undefined {
    const { url } = this.#router;
    const own: string | undefined = this.#router.parseUrl(url).queryParams['returnUrl'];
    return own ?? (pathOf(url) === pathOf(this.#settings.loginUrl) ? undefined : url);
  }

  #fail(cause: unknown, option: 'start' | 'finish'): AuthError {
    const error =
      cause instanceof AuthError ? cause : new AuthError('bad-reply', `${option} threw`, { cause });
    this.#error.set(error);
    return error;
  }
}

const NOT_OURS =
  'This tab has started no such login in the last ten minutes. If the backend drops the query of callbackUrl, set checkState: false.';
