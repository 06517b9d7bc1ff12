import {
  type EnvironmentProviders,
  InjectionToken,
  inject,
  makeEnvironmentProviders,
} from '@angular/core';
import type { AccountContract } from './account-contract';
import { checkAccountContract } from './check-contract';
import { standardAccount } from './presets/standard';

const ACCOUNT_CONTRACT = new InjectionToken<AccountContract>(ngDevMode ? 'provideAccount()' : '');

/**
 * Gives `injectAccount` and `injectTotp` their backend. It goes into the root's providers, or a lazy route's.
 *
 * @param contract - Default: the mock server's routes.
 *
 * @example
 * ```ts
 * provideAccount({ signUp: '/users', forgotPassword: '/password/forgot' })
 * ```
 */
export function provideAccount(
  contract: AccountContract = standardAccount(),
): EnvironmentProviders {
  if (ngDevMode) checkAccountContract(contract);
  return makeEnvironmentProviders([{ provide: ACCOUNT_CONTRACT, useValue: contract }]);
}

/** Without `provideAccount`, each call fails and names it. A unit test needs none. */
export function injectAccountContract(): AccountContract {
  return inject(ACCOUNT_CONTRACT, { optional: true }) ?? {};
}
