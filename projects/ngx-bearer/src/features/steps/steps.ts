import { DestroyRef, type Signal, inject, signal, untracked } from '@angular/core';
import { AuthError, type AuthRequest, type LoginStep, SessionState } from '../../core';
import { cleanAnswer } from './clean-answer';
import { injectStepEnder } from './end-step';
import { wordRefusedAnswer } from './refused-answer';

/** Sends the answer to a step. It should do nothing more once `cancelled` is aborted. */
export type SendAnswer = (answer: AuthRequest, cancelled: AbortSignal) => Promise<unknown>;

/** A form whose call may have further steps. */
export interface StepState {
  readonly busy: Signal<boolean>;
  /** Why the last try failed. A step that opens is no error. */
  readonly error: Signal<AuthError | null>;
  /** What the server wants next. */
  readonly step: Signal<LoginStep | null>;
  /** Resolves with true if nothing more is wanted. A `code` loses its spaces, and one of digits its dashes. */
  answer(fields: object): Promise<boolean>;
  /** Ends the step, on the server too if it has `cancel`. An answer that is still out signs nobody in. */
  cancel(): void;
}

/** The state of one such form. Make it in an injection context. */
export class Steps implements StepState {
  readonly #endStep = injectStepEnder();
  readonly #busy = signal(false);
  readonly #error = signal<AuthError | null>(null);
  readonly #step = signal<LoginStep | null>(null);
  /** It may hold a password, so it goes with the step. */
  #sendAnswer?: SendAnswer;
  /** Goes up when the step is dropped, so that a late reply opens none. */
  #round = 0;
  /** Of the answer that is out. */
  #answering?: AbortController;
  readonly #onLeft?: () => void;

  readonly busy = this.#busy.asReadonly();
  readonly error = this.#error.asReadonly();
  readonly step = this.#step.asReadonly();

  /** @param onLeft - Runs when a step is left unanswered. */
  constructor(onLeft?: () => void) {
    this.#onLeft = onLeft;
    const listening = inject(SessionState).events$.subscribe(({ type }) => {
      if (type === 'signed-in') this.reset();
    });
    inject(DestroyRef).onDestroy(() => {
      listening.unsubscribe();
      this.reset();
    });
  }

  /** Starts anew with this call, unless the form is busy. An error that has a step opens that. */
  async run(call: () => Promise<unknown>, sendAnswer?: SendAnswer): Promise<boolean> {
    if (untracked(this.busy)) return false;
    this.#dismiss();
    this.#sendAnswer = sendAnswer;
    return this.#try(call);
  }

  /** Opens a step that no call of this form has led to. */
  open(step: LoginStep, sendAnswer: SendAnswer): void {
    this.#sendAnswer = sendAnswer;
    this.#step.set(step);
  }

  async answer(fields: object): Promise<boolean> {
    const step = untracked(this.step);
    const sendAnswer = this.#sendAnswer;
    if (untracked(this.busy) || !step?.answer || !sendAnswer) return false;
    const { signal: cancelled } = (this.#answering = new AbortController());
    const send = (): Promise<unknown> =>
      sendAnswer(step.answer?.(cleanAnswer(fields)) as AuthRequest, cancelled);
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

  /** Drops the step and the error, and sends nothing. */
  reset(): void {
    this.#round++;
    this.#sendAnswer = undefined;
    this.#step.set(null);
    this.#error.set(null);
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
      if (round === this.#round) this.reset();
      return true;
    } catch (cause) {
      const error =
        cause instanceof AuthError
          ? cause
          : new AuthError(
              'bad-reply',
              ngDevMode && 'A function of the contract threw. See the cause of this error.',
              { cause },
            );
      // Its message names the fix for a contract that does not fit.
      if (ngDevMode && error.code === 'bad-reply') console.warn(`ngx-bearer: ${error.message}`);
      if (round === this.#round) this.#takeRefusal(error, open);
      return false;
    } finally {
      // After a cancel, the form may be busy with the next call.
      if (!cancelled?.aborted) this.#busy.set(false);
    }
  }

  #takeRefusal(error: AuthError, open?: LoginStep): void {
    const { code, step, reply } = error;
    if (step && step.kind !== open?.kind) return this.#step.set(step);
    if (!open) this.#sendAnswer = undefined;
    if (!open || !reply || code !== 'rejected') return this.#error.set(error);

    const worded = wordRefusedAnswer(error, reply, open);
    // The same step may come with a new half-way token.
    if (worded.reason === 'step-lapsed') this.#dismiss();
    else this.#step.set(step ?? open);
    this.#error.set(worded);
  }

  #dismiss(): void {
    if (untracked(this.step) || untracked(this.busy)) this.#onLeft?.();
    this.reset();
  }
}
