import type { Signal } from '@angular/core';
import type { AuthError, AuthRequest, LoginStep, SignInOptions } from '../../core';

/** The state of one login form. */
export interface Login {
  readonly busy: Signal<boolean>;
  /** Why the last try failed. A step that opens is no error. */
  readonly error: Signal<AuthError | null>;
  /** What the server wants next. */
  readonly step: Signal<LoginStep | null>;
  /** Resolves with true if the user is signed in. It never rejects, and gives false while busy. */
  submit(credentials: object, options?: SignInOptions): Promise<boolean>;
  /** The same for any call that answers like a login, such as a sign-up or a request for a mailed code. */
  submitWith(request: AuthRequest, options?: SignInOptions): Promise<boolean>;
  /** The same for the open step, with the options of the first. A `code` loses its spaces, and one of digits its dashes. */
  answer(fields: object): Promise<boolean>;
  /** Ends the step, on the server too if it has `cancel`. An answer that is still out signs nobody in. */
  cancel(): void;
}
