import { computed } from '@angular/core';
import { type Principal, wrapperPathIn } from '../access/identify';
import type { AuthContract } from '../contract/auth-contract';
import { principalOf } from '../record/identity';
import type { StoredSession } from '../record/stored-session';
import { warnIfWrapped, warnOfNoId } from './identity-warnings';

export const NOBODY: Principal = { user: null, id: null, roles: [], permissions: [] };

/** The user whom a tab shows. Of one who is no longer shown, it keeps what tells them from the next. */
export interface ShownUser {
  readonly signInId?: string;
  /** All that the principal was read from, as JSON. */
  readonly readFrom?: string;
  /** Reactive, because the contract's `readIdentity` may read signals of the app's. */
  principal(): Principal;
  readonly id: string | null;
  /** Goes up when another user signs in, or one whose id is unknown. A sign-out leaves it. */
  readonly generation: number;
}

export const NO_USER_YET: ShownUser = { principal: () => NOBODY, id: null, generation: 0 };

/** The user of the session that is about to be shown, if any. */
export function userOf(
  session: StoredSession | undefined,
  last: ShownUser,
  contract: AuthContract,
): ShownUser {
  if (!session) return { ...last, readFrom: undefined, principal: NO_USER_YET.principal };
  const isSameSignIn = session.id === last.signInId;
  const { tokens, login, profile, rights } = session;
  const readFrom = JSON.stringify([tokens.accessToken, login, profile, rights]);
  if (isSameSignIn && readFrom === last.readFrom) return last;

  const known = isSameSignIn ? last.principal() : NOBODY;
  const principal = computed(() => {
    try {
      return principalOf(session, contract);
    } catch (error) {
      if (ngDevMode) console.warn(`ngx-bearer: the identity was not updated. ${error}`);
      return known;
    }
  });
  const { id, user } = principal();
  if (ngDevMode && !wrapperPathIn(last.principal().user)) warnIfWrapped(user, contract);
  if (ngDevMode && id === null && !last.generation) warnOfNoId();
  const isSameUser = isSameSignIn || (id !== null && id === last.id);
  return {
    signInId: session.id,
    readFrom,
    principal,
    id,
    generation: last.generation + (isSameUser ? 0 : 1),
  };
}
