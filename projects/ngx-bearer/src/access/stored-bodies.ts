import type { Wire } from '../contract/auth-contract';
import { isObject, isRecord } from '../contract/parse-body';

/** Words that name a kind of rights. */
const RIGHTS = /^(role|permission|authorit|scope|right|privilege|group)(s|ies)?$/i;
const PASSWORD_HASH = /^((hashed|encrypted)_?)?(password|pwd|salt)(_?(hash|digest))?$/i;

/** A body without the password or its hash, which some servers send with the user. */
export function withoutPassword(body: Wire, credentials: object = {}): Wire {
  const given = Object.values(credentials);
  const isSecret = (key: string, value: unknown): boolean =>
    typeof value === 'string' &&
    (PASSWORD_HASH.test(key) || (/pass|pwd/i.test(key) && given.includes(value)));
  return without(body, isSecret);
}

/**
 * What is known after a newer reply: all that it says, and the rest of the older one. Rights that
 * it speaks of are replaced whole, wherever the older one had them.
 */
export function laidOver(older: Wire, newer: Wire): Wire {
  const spokenOf = new Set(rightsIn(newer).map(([key]) => kindOf(key)));
  return merge(
    without(older, (key) => spokenOf.has(kindOf(key))),
    newer,
  );
}

/** The fields, at any depth, whose names suggest roles or permissions. */
export function rightsIn(body: Wire): [key: string, value: Wire][] {
  return Object.entries(isObject(body) ? body : {}).flatMap(([key, value]) =>
    RIGHTS.test(key) ? [[key, value]] : rightsIn(value),
  );
}

/** `role` and `Roles` are one kind. */
function kindOf(key: string): string | undefined {
  return RIGHTS.exec(key)?.[1].toLowerCase();
}

function merge(older: Wire, newer: Wire): Wire {
  if (!isRecord(older)) return newer;
  if (!isRecord(newer)) return older;
  const merged = Object.entries(newer).map(([key, value]) => [key, merge(older[key], value)]);
  return { ...older, ...Object.fromEntries(merged) };
}

function without(body: Wire, isUnwanted: (key: string, value: unknown) => boolean): Wire {
  return JSON.parse(
    JSON.stringify(body ?? null, (key, value) => (isUnwanted(key, value) ? undefined : value)),
  );
}
