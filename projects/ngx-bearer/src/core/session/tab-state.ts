import { type SignOutReason, type StoredSession, isBare } from '../record/stored-session';

/** All that a tab knows about the session. */
export type TabState =
  /** The session is kept from the app until it has a good token and a profile. */
  | { phase: 'restoring'; session?: StoredSession; atStartUp?: boolean; wasSignedIn?: boolean }
  | { phase: 'signed-in'; session: StoredSession }
  /** It has a session only if that is bare, while an outage keeps the token from being had. */
  | { phase: 'signed-out'; session?: StoredSession; reason?: SignOutReason; by?: Ender };

/**
 * Who ended a session, if this document did not. `storage`: the record is gone, and no tab said why.
 * `last-document`: it was reloaded, at an address that the user who left had asked for.
 */
export type Ender = 'other-tab' | 'storage' | 'last-document';

/** The state of a tab that finds this session in the record. */
export function stateWith(before: TabState, session: StoredSession, isWhole: boolean): TabState {
  const isNew = session.id !== before.session?.id;
  if (before.phase === 'restoring' && !(isNew && isWhole)) return { ...before, session };
  if (!isNew || isWhole) return restored(session);
  return { phase: 'restoring', session, wasSignedIn: before.phase === 'signed-in' };
}

/** The state once the restore of a session has ended, however far it got. */
export function restored(session: StoredSession): TabState {
  return { phase: isBare(session) ? 'signed-out' : 'signed-in', session };
}

/** The session that the app sees. */
export function shownIn(state: TabState): StoredSession | undefined {
  return state.phase === 'signed-in' ? state.session : undefined;
}

/** What to tell the app when one state follows another. */
export function eventsBetween(before: TabState, after: TabState): AuthEvent[] {
  if (after.phase === 'signed-out') {
    const { reason } = after;
    return before.session && reason ? [{ type: 'signed-out', reason }] : [];
  }
  // A session restored at start-up is no news.
  if (after.phase === 'restoring' || (before.phase === 'restoring' && before.atStartUp)) return [];

  const shown = shownIn(before);
  if (shown?.id !== after.session.id) return [{ type: 'signed-in' }];
  const { revision, tokens } = after.session;
  return shown.revision !== revision && tokens.accessToken ? [{ type: 'refreshed' }] : [];
}

/** What `AuthService.events$` emits. Changes of the session are emitted in every tab. */
export type AuthEvent =
  | { type: 'signed-in' | 'refreshed' | 'refresh-failed' | 'forbidden' | 'idle-warning' }
  | { type: 'signed-out'; reason: SignOutReason };

/** `restoring` lasts until the stored session, if any, has been read and can be used. */
export type AuthStatus = 'restoring' | 'signed-in' | 'signed-out';

/** Why the tab's last session ended. A logout counts also where the session had ended before it. */
export function endReasonAfter(
  { session, endReason }: TabState & { endReason?: SignOutReason },
  after: TabState,
): SignOutReason | undefined {
  if (after.phase !== 'signed-out') return after.phase === 'restoring' ? endReason : undefined;
  return session || endReason ? (after.reason ?? endReason) : undefined;
}
