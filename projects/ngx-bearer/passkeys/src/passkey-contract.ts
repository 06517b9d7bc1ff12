import { type EnvironmentProviders, InjectionToken, makeEnvironmentProviders } from '@angular/core';
import type { AuthRequest, LoginStep, Wire } from 'ngx-bearer';
import type { AccountCall, AccountRequest } from 'ngx-bearer/account';

/** One of a user's passkeys. */
export interface Passkey {
  id: string;
  name: string;
}

/** A backend's passkey routes. Without `read`, options are the body, or its `publicKey` or `options`. */
export interface PasskeyContract {
  loginOptions: AccountCall<Wire>;
  /** A call that answers like a login. */
  login(credential: Wire): AuthRequest;
  addOptions: AccountCall<Wire>;
  /** Saves a new passkey. `fields` has its `name`. */
  add(credential: Wire, fields: Wire): AuthRequest;
  /** A path alone is a GET. */
  list?: AccountCall<Passkey[]>;
  /** Deletes a passkey. */
  remove?(id: string): AuthRequest;
  /** The options for a login's second factor, or for a step-up. */
  stepOptions?(step: LoginStep): AccountRequest<Wire>;
}

export const PASSKEY_CONTRACT = new InjectionToken<PasskeyContract>(
  ngDevMode ? 'providePasskeys()' : '',
);

/** Gives `injectPasskeys` its backend. It goes into the root's providers, or a lazy route's. */
export function providePasskeys(contract: PasskeyContract): EnvironmentProviders {
  if (ngDevMode && typeof contract !== 'object')
    throw new Error('ngx-bearer: call the preset, as in providePasskeys(djangoAllauthPasskeys()).');
  return makeEnvironmentProviders([{ provide: PASSKEY_CONTRACT, useValue: contract }]);
}
