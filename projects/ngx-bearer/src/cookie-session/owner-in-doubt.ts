import { expiryOf } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';

/** A cookie session has no expiry of its own. It is given one until "who am I" has named its owner. */
export function isOwnerInDoubt(session: StoredSession): boolean {
  return Date.now() >= expiryOf(session);
}
