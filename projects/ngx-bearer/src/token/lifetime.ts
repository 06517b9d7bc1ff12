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
  const seconds = [
    Number(expiresIn),
    claims?.['exp'] - (claims?.['iat'] ?? NaN),
    claims?.['exp'] - issuedAt / 1000,
  ].find(Number.isFinite);
  return seconds && seconds > 0 ? seconds * 1000 : null;
}
