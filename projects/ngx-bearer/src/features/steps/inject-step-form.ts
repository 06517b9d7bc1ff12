import { type SendAnswer, type StepState, Steps } from './steps';

/** The state of a form of your own, with the logic of `injectLogin`. */
export interface StepForm extends StepState {
  /**
   * Resolves with true if the call succeeds. It never rejects, and does nothing while busy.
   *
   * @param call - If it rejects with an `AuthError` that has a `step`, that step opens.
   */
  run(call: () => Promise<unknown>, sendAnswer?: SendAnswer): Promise<boolean>;
}

/** Gives any call `busy`, `error` and steps. Call it in an injection context. */
export function injectStepForm(): StepForm {
  return new Steps();
}
