import { assertInInjectionContext, inject } from '@angular/core';
import {
  type AnswerOptions,
  type AuthRequest,
  MASK_IN_TRACE,
  type Reply,
  SessionState,
} from '../../core';
import { injectOptionalLogin } from './optional-login';
import { injectPlainCall } from './plain-call';

/** The calls around an account that are neither a login nor an `updateWith`. */
export interface AuthCalls {
  /**
   * Makes a call that leaves the session alone. It stores nothing, takes no tokens, and is not held by
   * a locked page. It has the token only if `authorized`. A refusal rejects with an `AuthError`.
   */
  send(request: AuthRequest): Promise<Reply>;
  /** Like `loginWith`, but a reply that signs nobody in is no error. The user who was already there does not count. */
  loginIfPossible(
    request: AuthRequest,
    options?: AnswerOptions,
  ): Promise<{ reply: Reply; isSignedIn: boolean }>;
  /** The `remember` of the current sign-in, for a login that takes its place. */
  isRemembered(): boolean | undefined;
  /** Masks a value, such as a mailed link's, wherever the trace would show it. */
  keepSecret(value: string): void;
}

/**
 * Calls under `apiUrl`, with CSRF, the time-out and step-up. Call it in an injection context.
 *
 * @example
 * ```ts
 * await this.calls.send({ url: '/newsletter/confirm', body: { key } });
 * ```
 */
export function injectAuthCalls(): AuthCalls {
  if (ngDevMode) assertInInjectionContext(injectAuthCalls);
  const state = inject(SessionState);
  const mask = inject(MASK_IN_TRACE, { optional: true });
  return {
    send: injectPlainCall(),
    loginIfPossible: injectOptionalLogin(),
    isRemembered: () => state.session?.remember,
    keepSecret: (value) => mask?.(value),
  };
}
