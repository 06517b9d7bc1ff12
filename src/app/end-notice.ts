import type { SignOutReason } from 'ngx-bearer';

const NOTICES: Record<SignOutReason, string> = {
  logout: '',
  expired: 'Your session has expired.',
  rejected: 'The server has ended your session.',
  idle: 'You were signed out after a time without activity.',
};

/** Words for a person about why the session has ended. */
export function endNotice(reason: SignOutReason | null): string {
  return reason ? NOTICES[reason] : '';
}
