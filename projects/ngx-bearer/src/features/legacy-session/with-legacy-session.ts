import { inject } from '@angular/core';
import {
  type AuthFeature,
  FIND_SESSION,
  ON_START,
  Page,
  SignIn,
  type Tokens,
  type Wire,
  demand,
} from '../../core';
import { loadMissingProfile } from './missing-profile';
import { TakeOver } from './take-over';

/**
 * Keeps an app's users signed in on the day it moves to this library. It takes over the tokens that
 * the old code has left in localStorage or sessionStorage, once, and removes them.
 *
 * @param keys - Without `read`: the key of the access token or of a whole login reply, then that of the refresh token.
 * @param read - Gets the values in the order of their keys, with JSON parsed. `null` means a guest.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/api' }, withLegacySession(['access_token', 'refresh_token']))
 * ```
 */
export function withLegacySession(
  keys: readonly string[],
  read?: (...values: Wire[]) => (Partial<Tokens> & { user?: unknown }) | null,
): AuthFeature {
  if (ngDevMode) {
    demand(
      Array.isArray(keys) && keys.length && keys.every((key) => key && typeof key === 'string'),
      "call withLegacySession with a list of keys, as in withLegacySession(['access_token', 'refresh_token']).",
    );
    demand(!read || typeof read === 'function', "withLegacySession's read must be a function.");
    demand(
      read || keys.length <= 2,
      "withLegacySession takes the access token's key, and then the refresh token's. Leave the others out, or pass a read function that gets them all.",
    );
  }
  return {
    needsOwnDocument: true,
    providers: [
      { provide: TakeOver, useFactory: () => new TakeOver(keys, read) },
      { provide: ON_START, useExisting: TakeOver, multi: true },
      { provide: ON_START, useFactory: loadMissingProfile, multi: true },
      { provide: FIND_SESSION, useFactory: findOldSession, multi: true },
    ],
  };
}

function findOldSession(): () => Promise<void> {
  const takeOver = inject(Page).document && inject(TakeOver);
  const signIn = inject(SignIn);
  return async () => takeOver?.run(signIn);
}
