import { type Signal, inject } from '@angular/core';
import type { AuthError, LoginStep } from '../../core';
import type { StepState } from '../steps';

/** An app's one "confirm that it is you". Its `step` is set while a request waits. */
export abstract class StepUpQuestion implements StepState {
  abstract readonly busy: Signal<boolean>;
  abstract readonly error: Signal<AuthError | null>;
  abstract readonly step: Signal<LoginStep | null>;
  /** Takes `{ password }` or `{ code }`. A wrong one keeps the step. */
  abstract answer(fields: object): Promise<boolean>;
  /** Each held request fails with the server's demand. */
  abstract cancel(): void;
}

/** The question of `withStepUp`, for your dialog. Call it in an injection context. */
export function injectStepUp(): StepUpQuestion {
  const question = inject(StepUpQuestion, { optional: true });
  if (!question) throw new Error('ngx-bearer: injectStepUp() needs withStepUp() in provideAuth().');
  return question;
}
