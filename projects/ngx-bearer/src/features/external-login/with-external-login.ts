import { inject, provideEnvironmentInitializer } from '@angular/core';
import {
  type AuthFeature,
  ONE_TIME_PATH,
  type Tokens,
  demand,
  emptyReply,
  standardContract,
} from '../../core';
import { CallbackAddress } from './callback-address';
import { ExternalLogin } from './external-login';
import { ExternalLoginFlow } from './external-login-flow';
import { EXTERNAL_LOGIN_OPTIONS, type ExternalLoginOptions } from './external-login-options';
import { StartedLogin } from './started-login';

/**
 * "Sign in with Google", where the app's own backend talks to the provider. It gives `ExternalLogin`,
 * and needs a route with `callbackGuard`.
 *
 * @example
 * ```ts
 * withExternalLogin({
 *   start: ({ provider, callbackUrl }) => ({ url: `/auth/${provider}`, params: { redirect_uri: callbackUrl } }),
 * })
 * ```
 */
export function withExternalLogin(options: ExternalLoginOptions): AuthFeature {
  if (ngDevMode) checkLoginOptions(options);
  const {
    start,
    finish = standardTokensIn,
    callbackPath = '/auth/callback',
    checkState = true,
  } = options;
  return {
    providers: [
      [StartedLogin, CallbackAddress, ExternalLoginFlow],
      { provide: EXTERNAL_LOGIN_OPTIONS, useValue: { start, finish, callbackPath, checkState } },
      { provide: ONE_TIME_PATH, useValue: callbackPath },
      { provide: ExternalLogin, useExisting: ExternalLoginFlow },
      [provideEnvironmentInitializer(() => inject(CallbackAddress).clean())],
    ],
  };
}

function standardTokensIn(body: Record<string, string>): Tokens | null {
  return standardContract.readTokens({ ...emptyReply(200), body });
}

function checkLoginOptions(options?: ExternalLoginOptions): void {
  const {
    start,
    finish = standardTokensIn,
    callbackPath = '/x',
    checkState = true,
  } = options ?? {};
  demand(
    typeof start === 'function',
    'withExternalLogin needs start, a function that returns { url, params } or { url, form }.',
  );
  demand(
    typeof finish === 'function',
    'finish must be a function of the parameters that came back.',
  );
  demand(
    /^(\/[^/?#;]+)+$/.test(callbackPath),
    "callbackPath must be a route's path, such as '/auth/callback'.",
  );
  demand(typeof checkState === 'boolean', 'checkState must be true or false.');
}
