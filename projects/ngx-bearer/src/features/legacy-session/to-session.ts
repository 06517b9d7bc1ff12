import {
  type AuthContract,
  type StoredSession,
  type Tokens,
  type Wire,
  arrivalFrom,
  cleanTokens,
  emptyReply,
  tryOrUndefined,
  isRecord,
  newSignIn,
  standardContract,
  timeClaim,
  withoutPasswords,
} from '../../core';
import type { OldValues } from './old-keys';

/** Makes a session of the old values, which come in the order of their keys. `null`: a guest. */
export type LegacyReader = (...values: Wire[]) => (Partial<Tokens> & { user?: unknown }) | null;

/** The record for what the old code has left, if that is a session. Throws for a token that can't be sent. */
export function toSession(
  { values, remember }: OldValues,
  contract: AuthContract,
  read?: LegacyReader,
): StoredSession | undefined {
  const { user, ...found } = (read ? read(...values) : standardRead(values, contract)) ?? {};
  if (!found.accessToken && !found.refreshToken) return undefined;

  const accessToken = found.accessToken ? cleanTokens(found as Tokens).accessToken : '';
  const tokens = { ...cleanTokens({ ...found, accessToken: accessToken || '-' }), accessToken };
  const reply: Wire = read ? user && { user } : isRecord(values[0]) && values[0];
  const login: Wire = reply ? withoutPasswords(reply) : undefined;
  const session = newSignIn({ ...arrivalFrom('app'), tokens, login }, remember);
  // The token was received long ago, so only its own `exp` says how much of its life is left.
  const exp = tokens.expiresIn === null ? NaN : timeClaim(accessToken, 'exp');
  const expiresAt = accessToken ? exp : 0;
  return expiresAt < (session.expiresAt ?? Infinity) ? { ...session, expiresAt } : session;
}

/** A stored lifetime is stale, so it is left out. */
function standardRead([first, second]: Wire[], contract: AuthContract): ReturnType<LegacyReader> {
  if (!isRecord(first)) return { accessToken: first, refreshToken: second };
  const reply = { ...emptyReply(200), body: first };
  const {
    accessToken,
    refreshToken = second,
    extra,
  } = tryOrUndefined(() => contract.readTokens(reply)) ?? standardContract.readTokens(reply) ?? {};
  return { accessToken, refreshToken, extra };
}
