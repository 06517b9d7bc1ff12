import type { Signal } from '@angular/core';
import type { AuthError, SignInOptions } from '../../core';

/**
 * Signs in on a provider's page, such as Google's, by way of the app's own backend.
 *
 * @example
 * ```html
 * <button (click)="external.start('google')">Sign in with Google</button>
 * ```
 */
export abstract class ExternalLogin {
  /** Why the last one failed. A cancel is `rejected`. */
  abstract readonly error: Signal<AuthError | null>;

  /**
   * Sends the browser off. It rejects, and sets `error`, if that can't be done.
   *
   * @param options - `returnUrl` is where a success leads. Default: the open page's own `returnUrl`,
   *   else that page.
   */
  abstract start(provider: string, options?: SignInOptions & { returnUrl?: string }): Promise<void>;
}
