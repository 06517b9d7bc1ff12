import { DestroyRef, assertInInjectionContext, inject, signal, untracked } from '@angular/core';
import {
  type AnswerOptions,
  AuthError,
  type AuthRequest,
  AuthService,
  type LoginStep,
  PENDING_STEP,
  SETTINGS,
  SessionState,
  type SignInOptions,
} from '../../core';
import { cleanAnswer } from './clean-answer';
import { injectStepEnder } from './end-step';
import type { Login } from './login';
import { wordRefusedAnswer } from './refused-answer';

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
  readonly #endStep = injectStepEnder();
  readonly #busy = signal(false);
  readonly #error = signal<AuthError | null>(null);
  readonly #step = signal<LoginStep | null>(null);
  /** What the first step was sent with. It may hold a password, so it goes with the step. */
  #first?: () => AnswerOptions;
  /** Goes up when the step is dropped, so that a late reply opens none. */
  #round = 0;
  /** Of the answer that is out. */
  #answering?: AbortController;

  readonly busy = this.#busy.asReadonly();
  readonly error = this.#error.asReadonly();
  readonly step = this.#step.asReadonly();

  constructor() {
    const listening = inject(SessionState).events$.subscribe(({ type }) => {
      if (type !== 'signed-in') return;
      dismissedIn.delete(this.#auth);
      this.#reset();
    });
    listening.add(
      inject(PENDING_STEP, { optional: true })?.subscribe((step) => {
        const isFree =
          !untracked(this.step) && !untracked(this.busy) && !dismissedIn.has(this.#auth);
        if (step && isFree) this.#step.set(step);
      }),
    );
    inject(DestroyRef).onDestroy(() => {
      listening.unsubscribe();
      this.#reset();
    });
  }

  submit(credentials: object, options?: SignInOptions): Promise<boolean> {
    const first = (): AnswerOptions => ({
      // The contract may read `remember` from the credentials.
      remember:
        options?.remember ?? this.#contract.login(credentials, { remember: undefined }).remember,
      credentials,
    });
    return this.#begin(first, () => this.#auth.login(credentials, options));
  }

  submitWith(request: AuthRequest, options?: SignInOptions): Promise<boolean> {
    const first = (): AnswerOptions => ({
      remember: options?.remember ?? request.remember,
      credentials: request.form ?? request.body,
    });
    return this.#begin(first, () => this.#auth.loginWith(request, options));
  }

  async answer(fields: object): Promise<boolean> {
    const step = untracked(this.step);
    if (untracked(this.busy) || !step?.answer) return false;
    const { signal: cancelled } = (this.#answering = new AbortController());
    const send = (): Promise<unknown> => {
      const options: AnswerOptions = { credentials: undefined, ...this.#first?.(), cancelled };
      return this.#auth.loginWith(step.answer?.(cleanAnswer(fields)) as AuthRequest, options);
    };
    return this.#try(send, step, cancelled);
  }

  cancel(): void {
    const step = untracked(this.step);
    this.#dismiss();
    if (!step) return;
    this.#answering?.abort();
    this.#busy.set(false);
    void this.#endStep(step);
  }

  async #begin(first: () => AnswerOptions, send: () => Promise<unknown>): Promise<boolean> {
    if (untracked(this.busy)) return false;
    this.#dismiss();
    this.#first = first;
    return this.#try(send);
  }

  async #try(
    send: () => Promise<unknown>,
    open?: LoginStep,
    cancelled?: AbortSignal,
  ): Promise<boolean> {
    const round = this.#round;
    this.#busy.set(true);
    this.#error.set(null);
    try {
      await send();
      this.#reset();
      return true;
    } catch (cause) {
      const error =
        cause instanceof AuthError
          ? cause
          : new AuthError('bad-reply', ngDevMode && 'The step threw.', { cause });
      // Its message names the fix for a contract that does not fit.
      if (ngDevMode && error.code === 'bad-reply') console.warn(`ngx-bearer: ${error.message}`);
      if (round === this.#round) this.#takeRefusal(error, open);
      return false;
    } finally {
      // After a cancel, the form may be busy with the next login.
      if (!cancelled?.aborted) this.#busy.set(false);
    }
  }

  #takeRefusal(error: AuthError, open?: LoginStep): void {
    const { code, step, reply } = error;
    if (step && step.kind !== open?.kind) return this.#step.set(step);
    if (!open) this.#first = undefined;
    if (!open || !reply || code !== 'rejected') return this.#error.set(error);

    const worded = wordRefusedAnswer(error, reply, open);
    // The same step may come with a new half-way token.
    if (worded.reason === 'step-lapsed') this.#dismiss();
    else this.#step.set(step ?? open);
    this.#error.set(worded);
  }

  #dismiss(): void {
    if (untracked(this.step) || untracked(this.busy)) dismissedIn.add(this.#auth);
    this.#reset();
  }

  #reset(): void {
    this.#round++;
    this.#first = undefined;
    this.#step.set(null);
    this.#error.set(null);
  }
}
