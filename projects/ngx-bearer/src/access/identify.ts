import type { AuthContract, IdentitySources, Wire } from '../contract/auth-contract';

export interface Principal {
  user: unknown;
  id: string | null;
  roles: readonly string[];
  permissions: readonly string[];
}

/** Asks the contract who is signed in, and brings the id, roles and permissions into one form. */
export function identify(contract: AuthContract, from: IdentitySources): Principal {
  const identity = contract.readIdentity(from);
  const user: Wire = identity?.user ?? null;
  const ids =
    identity?.id === undefined
      ? [from.claims?.['sub'], user?.id, user?.username, user?.email]
      : [identity.id];
  return {
    user,
    id: ids.map(toName).find(Boolean) ?? null,
    roles: toNames(identity?.roles),
    permissions: toNames(identity?.permissions),
  };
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
