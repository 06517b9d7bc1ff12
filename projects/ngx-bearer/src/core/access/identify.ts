import type { Claims, Identity, IdentitySources, Wire } from '../contract/auth-contract';
import { isObject } from '../contract/parse-body';
import { fieldOf } from '../contract/standard-identity';

/** An id comes before a name, which may change. */
const OTHER_IDS = [/^((_|user_?|uu?)?id|sub|pk)$/i, /^(user_?name|email|login)$/i];

export interface Principal {
  user: unknown;
  id: string | null;
  roles: readonly string[];
  permissions: readonly string[];
}

/** Brings the id, roles and permissions that a contract has read into one form. */
export function toPrincipal(identity: Identity, { claims }: IdentitySources): Principal {
  return {
    user: identity.user ?? null,
    id: userIdOf(identity, claims),
    roles: toNames(identity.roles),
    permissions: toNames(identity.permissions),
  };
}

export function userIdOf({ id, user }: Wire, claims?: Claims | null): string | null {
  if (id !== undefined) return toName(id) || null;
  const users = [user, ...wrappedIn(user)];
  const otherSpellings = OTHER_IDS.map((name) => fieldOf(name, ...users.filter(isObject)));
  const ids = [claims?.['sub'], ...users.flatMap(idsOf), ...otherSpellings];
  return ids.map(toName).find(Boolean) ?? null;
}

function idsOf(user: Wire): unknown[] {
  return [user?.id, user?.username, user?.email];
}

/** Where a profile such as `{ user: { … } }` has the user itself. */
function wrappedIn(user: Wire): Wire[] {
  return [user?.user, user?.data?.user, user?.data];
}

function toNames(given: Wire): string[] {
  // Spring sends `{ authority }`, and most ORMs `{ name }`.
  const items =
    typeof given === 'string'
      ? split(given)
      : [given].flat().map((item) => item?.authority ?? item?.name ?? item);
  if (ngDevMode && items.some((item) => item && !toName(item))) {
    console.warn(
      'ngx-bearer: a role or permission that is no name was left out. Map it in contract.readIdentity.',
    );
  }
  return items.map(toName).filter(Boolean);
}

/** In a list that has commas, a space is part of a name. */
function split(list: string): string[] {
  return list.split(list.includes(',') ? ',' : /\s/).map((name) => name.trim());
}

function toName(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? `${value}` : '';
}

/** Dev mode only: where the user itself is, if this is only a wrapper around it. */
export function wrapperPathIn(user: unknown): string | undefined {
  const hasId = (each: Wire): boolean => idsOf(each).some(toName);
  return hasId(user) ? undefined : ['user', 'data?.user', 'data'][wrappedIn(user).findIndex(hasId)];
}
