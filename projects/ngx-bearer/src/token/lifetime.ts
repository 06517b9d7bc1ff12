import type { Tokens } from '../contract/auth-contract';
import { readClaims } from './read-claims';

/**
 * How long a token lives from receipt, in ms, or `null` if that is unknown.
 *
 * @param issuedAt - Stands in for a missing `iat`: the server's clock if known, else the device's.
 */
export function lifetimeOf({ accessToken, expiresIn }: Tokens, issuedAt: number): number | null {
  if (expiresIn === null) return null;
  const claims = readClaims(accessToken);
  // The first that is a number. `expiresIn` may be a numeric string, or one such as "1h".
  const exp = toMs(claims?.['exp']);
  const lifetime = [toMs(expiresIn), exp - toMs(claims?.['iat']), exp - issuedAt].find(
    Number.isFinite,
  );
  return lifetime && lifetime > 0 ? lifetime : null;
}

function toMs(seconds: unknown): number {
  return typeof seconds === 'number' || typeof seconds === 'string' ? +seconds * 1000 : NaN;
}

/** A JWT's `exp` or `iat` in ms, or `NaN`. */
export function timeClaim(token: string | undefined, name: 'exp' | 'iat'): number {
  return toMs(readClaims(token ?? '')?.[name]);
}
