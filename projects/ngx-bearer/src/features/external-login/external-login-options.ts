import { InjectionToken } from '@angular/core';
import type { AuthRequest, Tokens } from '../../core';

/** The options of `withExternalLogin`. Both functions may call `inject()`. */
export interface ExternalLoginOptions {
  /**
   * Where the browser goes: a GET with `params`, or a POST of `form`. `callbackUrl` is absolute, and
   * ends in `?state=…`. `csrfToken` is there only under `withCookieSession`.
   */
  start(login: {
    provider: string;
    callbackUrl: string;
    state: string;
    csrfToken: string | null;
  }): AuthRequest | Promise<AuthRequest>;
  /**
   * What came back in the query and the fragment: tokens, a call that answers like a login, or `null`
   * for "a cookie was set: ask the server". Default: the tokens under the standard names, else `null`.
   */
  finish?(params: Record<string, string>): Tokens | AuthRequest | null;
  /** The route that has `callbackGuard`. Default: `'/auth/callback'`. */
  callbackPath?: string;
  /** Default: true. False, for a backend that can't hand the state back. */
  checkState?: boolean;
}

export const EXTERNAL_LOGIN_OPTIONS = new InjectionToken<Required<ExternalLoginOptions>>(
  ngDevMode ? 'withExternalLogin()' : '',
);
