import type { Claims } from '../contract/auth-contract';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { isRecord, isTooDeep, parseBody } from '../contract/parse-body';

/** The payload of a JWT, or `null` for an opaque or malformed token. */
export function readClaims(token: string): Claims | null {
  const parts = token.split('.');
  if (parts.length !== 3) return null;
  const claims = tryOrUndefined((): unknown => {
    const binary = atob(parts[1].replace(/-/g, '+').replace(/_/g, '/'));
    return parseBody(
      new TextDecoder().decode(Uint8Array.from(binary, (char) => char.charCodeAt(0))),
    );
  });
  return isRecord(claims) && !isTooDeep(claims) ? claims : null;
}
