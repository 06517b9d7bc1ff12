import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { CookieTurns } from '../kinds/cookie-turns';
import { PendingLogout } from '../kinds/pending-logout';
import { SignOut } from './sign-out';

/**
 * For whatever must not go out with the cookie of a user who has logged out. The returned function
 * waits for a logout call that is under way, sends one if that is still needed, and rejects if it fails.
 */
export function injectLogoutDelivery(): () => Promise<void> {
  const { contract } = inject(SETTINGS);
  const turns = inject(CookieTurns);
  const pendingLogout = inject(PendingLogout);
  const signOut = inject(SignOut);
  return async () => {
    await turns.inTurn('find', () => signOut.resendPending());
    if (pendingLogout.isPending && contract.logout) {
      throw new AuthError(
        'unavailable',
        ngDevMode && 'The last logout has not reached the server.',
      );
    }
  };
}
