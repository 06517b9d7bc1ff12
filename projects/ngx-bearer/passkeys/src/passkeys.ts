import type { Signal } from '@angular/core';
import type { SignInOptions, StepState } from 'ngx-bearer';
import type { Passkey } from './passkey-contract';

/** The state of one form with passkeys. No command rejects. A prompt that the user closes gives false, and no error. */
export interface Passkeys extends Pick<StepState, 'busy' | 'error'> {
  /** False in a browser without passkeys, on plain HTTP and on the server. */
  readonly isSupported: boolean;
  /** `null` until `load`. */
  readonly list: Signal<readonly Passkey[] | null>;
  /**
   * Signs in with no username. A further step of that login is `error().step`.
   *
   * @param options - With `autofill`, the passkeys are offered in a field that has `autocomplete="username webauthn"`. That wait does not make the form busy.
   */
  signIn(options?: SignInOptions & { autofill?: boolean }): Promise<boolean>;
  /** Answers the open step of a login or a step-up. It works while busy, and the server's refusal goes to that form. */
  answer(form: Pick<StepState, 'step' | 'answer'>): Promise<boolean>;
  /** Sets `list`. */
  load(): Promise<boolean>;
  /** Prompts for a new passkey, and saves it under this name. */
  add(fields: { name: string }): Promise<boolean>;
  /** Deletes a passkey on the server. */
  remove(id: string): Promise<boolean>;
}
