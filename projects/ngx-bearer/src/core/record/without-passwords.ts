import type { Wire } from '../contract/auth-contract';
import { isObject } from '../contract/parse-body';

const PASSWORD =
  /^((hashed|encrypted|new|old|current|confirm)_?)?(password|pwd|salt)(_?(hash|digest|confirmation))?$/i;

/**
 * A body without a password or its hash, which some servers send with the user.
 *
 * @param sent - What the call sent. Under a name that only hints at a password, a value is removed
 *   if it is an echo.
 */
export function withoutPasswords(body: Wire, sent?: unknown): Wire {
  const given = valuesIn(sent);
  return withoutFields(
    body,
    (key, text) => PASSWORD.test(key) || (/pass|pwd/i.test(key) && given.includes(text)),
  );
}

/** A copy without the texts, at any depth, that are unwanted. */
export function withoutFields(
  body: Wire,
  isUnwanted: (key: string, text: string) => boolean,
): Wire {
  const keep = (key: string, value: unknown): unknown =>
    key && typeof value === 'string' && isUnwanted(key, value) ? undefined : value;
  return JSON.parse(JSON.stringify(body ?? null, keep));
}

function valuesIn(sent: unknown): unknown[] {
  if (!isObject(sent)) return [sent];
  const fields = sent instanceof FormData ? Object.fromEntries(sent as Wire) : sent;
  return Object.values(fields).flatMap(valuesIn);
}
