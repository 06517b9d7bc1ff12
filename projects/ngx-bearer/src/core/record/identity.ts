import { type Principal, toPrincipal, userIdOf } from '../access/identify';
import type { AuthContract, Identity, IdentitySources, Reply } from '../contract/auth-contract';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { isObject } from '../contract/parse-body';
import { withoutScheme } from '../token/clean-tokens';
import { readClaims } from '../token/read-claims';
import type { StoredSession } from './stored-session';
import { withoutFields } from './without-passwords';

export const RIGHTS = ['roles', 'permissions'] as const;

export function sourcesOf({ tokens, login, profile }: StoredSession): IdentitySources {
  return { claims: readClaims(tokens.accessToken), login, profile };
}

/** Who a session belongs to, with the newest rights. Throws if the contract can't read it. */
export function principalOf(session: StoredSession, contract: AuthContract): Principal {
  const sources = sourcesOf(session);
  const identity = { ...contract.readIdentity(sources) };
  for (const kind of RIGHTS) {
    const newer = session.rights?.[kind];
    if (newer && newer.insteadOf === JSON.stringify(identity[kind])) {
      identity[kind] = JSON.parse(newer.json ?? 'null');
    }
  }
  return toPrincipal(
    { ...identity, user: withoutTokens(identity.user, session, contract) },
    sources,
  );
}

/** What the contract reads in these sources alone. If it can't do without the others: nothing. */
export function identityIn(
  sources: Partial<IdentitySources>,
  contract: AuthContract,
): Identity | undefined {
  return tryOrUndefined(() =>
    contract.readIdentity({ claims: null, login: {}, profile: undefined, ...sources }),
  );
}

/** Whom these sources alone name. An id that the contract gives without any source is none. */
export function userIdIn(sources: Partial<IdentitySources>, contract: AuthContract): string | null {
  const identity = identityIn(sources, contract);
  const id = identity ? userIdOf(identity, sources.claims) : null;
  return id === userIdOf(identityIn({}, contract) ?? {}) ? null : id;
}

/** Many replies have the user's fields beside the tokens, and apps show and log their user. */
function withoutTokens(user: unknown, session: StoredSession, contract: AuthContract): unknown {
  if (!isObject(user)) return user;
  // A reply may hold a token that the session never took, or one that it has replaced since.
  const inReplies = [session.login, session.profile, { user }].map((body) =>
    tryOrUndefined(() => contract.readTokens({ body } as Reply)),
  );
  const tokens = [session.tokens, ...inReplies]
    .flatMap((each) => [each?.accessToken, each?.refreshToken])
    .filter(Boolean);
  const json = JSON.stringify(user);
  // A copy is slow for a large user, and most users hold no token.
  if (!tokens.some((token) => json.includes(JSON.stringify(token).slice(1, -1)))) return user;
  const cleaned: object = withoutFields(user, (_, text) => tokens.includes(withoutScheme(text)));
  // The contract may have made an instance of a class, which only stays whole if it is not copied.
  return JSON.stringify(cleaned) === json ? user : cleaned;
}
