import { wrapperPathIn } from '../access/identify';
import type { AuthContract, Wire } from '../contract/auth-contract';
import { standardContract } from '../contract/standard-contract';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { principalOf } from '../record/identity';
import type { StoredSession } from '../record/stored-session';

// Dev mode only.

export function warnOfNoId(): void {
  console.warn(
    "ngx-bearer: the user has no id, so every login counts as another user's, and what the app keys on userId() is shared by all. Return an id from readIdentity.",
  );
}

export function warnIfWrapped(user: unknown, { readIdentity }: AuthContract): void {
  const path = wrapperPathIn(user);
  if (readIdentity !== standardContract.readIdentity || !path) return;
  console.warn(
    `ngx-bearer: user() is the whole profile, and the user is inside it. To unwrap it, set contract.readIdentity to (from) => standardContract.readIdentity({ ...from, profile: from.profile?.${path} }).`,
  );
}

/** For a reply that has started a new sign-in, with no login. */
export function warnIfRenamed(
  before: StoredSession,
  after: StoredSession | null,
  contract: AuthContract,
): void {
  if (!after || after.id === before.id) return;
  const { id, user }: Wire = tryOrUndefined(() => principalOf(before, contract)) ?? {};
  if (!id || ![user?.username, user?.email, user?.login].includes(id)) return;
  console.warn(
    "ngx-bearer: the user's id is a username or an address, and it has changed, so this counts as another user. If it was a rename, return an id that never changes from readIdentity.",
  );
}
