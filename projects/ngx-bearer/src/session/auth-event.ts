import type { SignOutReason } from '../record/stored-session';

/** What `AuthService.events$` emits. Changes of the session are emitted in every tab. */
export type AuthEvent =
  | { type: 'signed-in' | 'refreshed' | 'refresh-failed' | 'forbidden' | 'idle-warning' }
  | { type: 'signed-out'; reason: SignOutReason };

/** `restoring` lasts until the stored session, if any, has been read and can be used. */
export type AuthStatus = 'restoring' | 'signed-in' | 'signed-out';
