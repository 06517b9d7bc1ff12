import type { Claims } from '../contract/auth-contract';
import { isRecord, isTooDeep, parseBody } from '../contract/parse-body';

/** The payload of a JWT, or `null` for an opaque or malformed token. */
export function readClaims(token: string): Claims | null {
  const parts = token.split('.');
  if (parts.length !== 3) return null;
  try {
    const binary = atob(parts[1].replace(/-/g, '+').replace(/_/g, '/'));
    const bytes = Uint8Array.from(binary, (char) => char.charCodeAt(0));
    const claims: unknown = parseBody(new TextDecoder().decode(bytes));
    return isRecord(claims) && !isTooDeep(claims) ? claims : null;
  } catch {
    return null;
  }
}
