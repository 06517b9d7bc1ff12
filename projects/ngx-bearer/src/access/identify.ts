import type { AuthContract, IdentitySources, Wire } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';

export interface Principal {
  user: unknown;
  roles: readonly string[];
  permissions: readonly string[];
}

/** Asks the contract who is signed in, and brings roles and permissions into one form. */
export function identify(contract: AuthContract, from: IdentitySources): Principal {
  const identity = contract.readIdentity(from);
  return {
    user: identity?.user ?? null,
    roles: toNames(identity?.roles),
    permissions: toNames(identity?.permissions),
  };
}

function toNames(names: Wire): string[] {
  const items: Wire[] = typeof names === 'string' ? names.split(/[\s,]+/) : [names].flat();
  return items
    .map((item) => {
      // Spring sends `{ authority }`, and most ORMs `{ name }`.
      const name: unknown = item?.authority ?? item?.name ?? item ?? '';
      if (typeof name === 'string' || typeof name === 'number') return `${name}`;
      throw new AuthError(
        'bad-reply',
        ngDevMode && 'Roles and permissions must be names. Map them in contract.readIdentity.',
      );
    })
    .filter(Boolean);
}
