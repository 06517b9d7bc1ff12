import { DestroyRef, assertInInjectionContext, inject, untracked } from '@angular/core';
import {
  type AnswerOptions,
  type AuthRequest,
  AuthService,
  PENDING_STEP,
  SETTINGS,
  SessionState,
  type SignInOptions,
} from '../../core';
import { type SendAnswer, Steps } from '../steps';
import type { Login } from './login';

/** The apps whose user has left a step. The server may still have it open, and must not bring it back. */
const dismissedIn = /* @__PURE__ */ new WeakSet<AuthService>();

/**
 * The state of one login form, with a second factor or any other step that the contract knows. Call
 * it in an injection context.
 *
 * @example
 * ```ts
 * protected readonly login = injectLogin();
 * // login.submit({ username, password }), and then, while login.step() is set, login.answer({ code })
 * ```
 */
export function injectLogin(): Login {
  if (ngDevMode) assertInInjectionContext(injectLogin);
  return new LoginForm();
}

class LoginForm implements Login {
  readonly #auth = inject(AuthService);
  readonly #contract = inject(SETTINGS).contract;
  readonly #steps = new Steps(() => dismissedIn.add(this.#auth));

  readonly busy = this.#steps.busy;
  readonly error = this.#steps.error;
  readonly step = this.#steps.step;

  constructor() {
    const listening = inject(SessionState).events$.subscribe(({ type }) => {
      if (type === 'signed-in') dismissedIn.delete(this.#auth);
    });
    listening.add(
      inject(PENDING_STEP, { optional: true })?.subscribe((step) => {
        const isFree =
          !untracked(this.step) && !untracked(this.busy) && !dismissedIn.has(this.#auth);
        if (step && isFree)
          this.#steps.open(
            step,
            this.#answerWith(() => ({})),
          );
      }),
    );
    inject(DestroyRef).onDestroy(() => listening.unsubscribe());
  }

  submit(credentials: object, options?: SignInOptions): Promise<boolean> {
    const first = (): AnswerOptions => ({
      // The contract may read `remember` from the credentials.
      remember:
        options?.remember ?? this.#contract.login(credentials, { remember: undefined }).remember,
      credentials,
    });
    return this.#steps.run(() => this.#auth.login(credentials, options), this.#answerWith(first));
  }

  submitWith(request: AuthRequest, options?: SignInOptions): Promise<boolean> {
    const first = (): AnswerOptions => ({
      remember: options?.remember ?? request.remember,
      credentials: request.form ?? request.body,
    });
    return this.#steps.run(() => this.#auth.loginWith(request, options), this.#answerWith(first));
  }

  answer(fields: object): Promise<boolean> {
    return this.#steps.answer(fields);
  }

  cancel(): void {
    this.#steps.cancel();
  }

  /** @param first - What the first step was sent with. */
  #answerWith(first: () => AnswerOptions): SendAnswer {
    return (answer, cancelled) => {
      const options: AnswerOptions = { ...first(), cancelled };
      return this.#auth.loginWith(answer, options);
    };
  }
}
