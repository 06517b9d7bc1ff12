import {
  type Ender,
  type Renewable,
  type SignOutReason,
  type StoredSession,
  refreshExpiryOf,
} from '../../core';

/** What went wrong with a session's last tokens, as sentences. */
export interface Troubles {
  /** A request whose token the server refused. */
  refusal?: string;
  /** A refresh call that failed or was refused. */
  refresh?: string;
}

export interface Ending extends Troubles {
  session: StoredSession;
  reason: SignOutReason;
  by?: Ender;
  renewable: Renewable;
}

export function explainSignOut(ending: Ending, now: number): string {
  const { reason, by, refusal, refresh } = ending;
  if (by === 'storage') {
    return "The stored session is gone, and no tab said why. The site's data may have been cleared.";
  }
  if (by === 'other-tab') {
    return reason === 'logout' ? 'Another tab called logout().' : 'Another tab ended the session.';
  }
  if (reason === 'logout') return 'The app called logout().';
  if (reason === 'idle') return 'No tab saw any activity for the afterMs of withIdleTimeout.';
  const first = refusal ?? (reason === 'expired' ? 'The token expired.' : '');
  return [first, refresh, whyNoRenewal(ending, now)].filter(Boolean).join(' ');
}

/** Why an outage keeps the user of a cookie from being known. */
export function explainWait({ refresh }: Troubles): string {
  return `The server could not be asked whose the cookie is. The library tries again. ${refresh ?? ''}`.trim();
}

/** Why a page that has just loaded may find no session. */
export function explainNoSession({ endsWithPage }: { endsWithPage: boolean }): string {
  return endsWithPage
    ? "With storage: 'memory' and no refresh cookie, a session lasts as long as its page."
    : "The page found no stored session. One with remember: false ends with the browser; else the site's data was cleared, or storage is denied.";
}

function whyNoRenewal({ session, refresh, renewable }: Ending, now: number): string {
  if (now >= refreshExpiryOf(session)) return 'The refresh token had run out.';
  if (refresh) return '';
  if (session.final) return 'The server had said that it will not renew it.';

  if (renewable === 'never') return 'The contract has no refresh for it.';
  return renewable === 'while-valid' ? 'This backend renews only a token that is still valid.' : '';
}
