import { type Principal, identify } from '../access/identify';
import { rightsIn } from '../access/stored-bodies';
import type { AuthContract } from '../contract/auth-contract';
import { readClaims } from '../token/read-claims';
import type { StoredSession } from './stored-session';

/** Throws if the contract can't read it. */
export function principalOf(
  { tokens, login, profile }: StoredSession,
  contract: AuthContract,
): Principal {
  return identify(contract, { claims: readClaims(tokens.accessToken), login, profile });
}

/** Changes when a login or refresh says something new about rights. */
export function rightsStamp({ tokens, login }: StoredSession): string {
  return JSON.stringify(rightsIn([login, readClaims(tokens.accessToken)]));
}
