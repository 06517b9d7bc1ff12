import type { Signal } from '@angular/core';
import type { SignInOptions, StepState } from 'ngx-bearer';
import type { AccountOutcome } from './account-contract';
import type { FieldErrors } from './field-errors';

/**
 * The state of one account form. Each command resolves with true once there is an outcome. None
 * rejects, and none does anything while the form is busy.
 */
export interface Account extends StepState {
  /** Under the form's own names. */
  readonly fieldErrors: Signal<FieldErrors>;
  /** `null` from the start of each call until it succeeds. */
  readonly outcome: Signal<AccountOutcome | null>;
  /** Takes `{ email, password }`, and whatever else the server wants. */
  signUp(fields: object, options?: SignInOptions): Promise<boolean>;
  /** Adds the values of the link that has opened the page. */
  verifyEmail(fields?: object): Promise<boolean>;
  /** Takes `{ email }`. A success is `confirm-email`. */
  resendVerification(fields?: object): Promise<boolean>;
  /** Takes `{ email }`. */
  forgotPassword(fields: object): Promise<boolean>;
  /** Takes `{ password }`, and adds the values of the link that has opened the page. */
  resetPassword(fields: object): Promise<boolean>;
  /** Takes `{ currentPassword, password }`. */
  changePassword(fields: object): Promise<boolean>;
}
