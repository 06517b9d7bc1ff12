import type { AuthContract, IdentitySources, Wire } from '../contract/auth-contract';
import { isObject, isRecord } from '../contract/parse-body';
import { readClaims } from '../token/read-claims';
import type { Arrival } from './arrival';
import { RIGHTS, identityIn, sourcesOf, userIdIn } from './identity';
import type { NewerRights, StoredSession } from './stored-session';

type Sources = IdentitySources;
type Source = keyof Sources;

/** A change under one of these names suggests that the profile has changed too. */
const HINTS_AT_RIGHTS = /^(role|permission|authorit|scope|right|privilege|group)(s|ies)?$/i;

/** What is known of a user, what has just arrived, and the two together. */
export interface IdentityChange {
  before: Sources;
  news: Partial<Sources>;
  after: Sources;
}

export function changeBy(
  { tokens, login, profile }: Arrival,
  record: StoredSession,
): IdentityChange {
  const before = sourcesOf(record);
  // The profile comes last, so that it wins where two sources disagree.
  const news = {
    ...(isRecord(login) && { login }),
    ...(tokens && { claims: readClaims(tokens.accessToken) }),
    ...(profile && { profile }),
  };
  return { before, news, after: { ...before, ...news, login: merge(before.login, news.login) } };
}

export function sourcesIn({ news }: IdentityChange): Source[] {
  return Object.keys(news) as Source[];
}

/**
 * What the record says of its user after a change. If a reply tells of the user or of rights, that
 * replaces what was known. If it is silent, the old stands. The contract says which is the case.
 */
export function mergeIdentity(
  change: IdentityChange,
  record: StoredSession,
  contract: AuthContract,
): Pick<StoredSession, 'login' | 'profile' | 'rights' | 'isProfileOutdated'> {
  const { before, news, after } = change;
  const login = withWholeUser(change, contract);
  const rights = { ...record.rights };
  let isOutdated = record.isProfileOutdated || hintsIn(before) !== hintsIn(after);

  for (const kind of RIGHTS) {
    const read = (sources: Partial<Sources>): string | undefined =>
      JSON.stringify(identityIn(sources, contract)?.[kind]);
    const { json, hasChanged, isDisputed } = newestRights(change, read, record.rights?.[kind]);
    const insteadOf = read({ ...after, login });
    if (hasChanged || json !== insteadOf) rights[kind] = { json, insteadOf };
    isOutdated ||= isDisputed;
  }
  return {
    login,
    profile: after.profile,
    rights,
    isProfileOutdated: (isOutdated && !!after.profile && !news.profile) || undefined,
  };
}

/** One kind of rights, as JSON. `isDisputed`: a reply has said other than the profile does. */
function newestRights(
  change: IdentityChange,
  read: (sources: Partial<Sources>) => string | undefined,
  known?: NewerRights,
): { json?: string; hasChanged: boolean; isDisputed: boolean } {
  const { before, news, after } = change;
  const [inAllBefore, inAll] = [read(before), read(after)];
  let json = known && known.insteadOf === inAllBefore && inAll === inAllBefore ? known.json : inAll;
  let hasChanged = !!known;
  let isDisputed = false;

  for (const source of sourcesIn(change)) {
    const said = read({ [source]: news[source] });
    const isSilent = said === undefined || said === read({});
    if (isSilent) continue;
    // A source that only repeats itself may use other names than the one that the contract prefers.
    if (said !== read({ [source]: before[source] })) {
      const amongTheRest = read({ ...after, [source]: news[source] }) ?? said;
      json = amongTheRest === inAllBefore ? said : amongTheRest;
      hasChanged ||= inAllBefore !== undefined;
    } else if (said === inAll) {
      json = said;
    }
    isDisputed ||= hasChanged && said !== inAll;
  }
  return { json, hasChanged, isDisputed };
}

/** The merged replies, in which a user who has come with an id takes the old one's place. */
function withWholeUser({ news, after }: IdentityChange, contract: AuthContract): Wire {
  const [said, merged] = [{ login: news.login }, { login: after.login }];
  const id = userIdIn(said, contract);
  if (!news.login || !id || id !== userIdIn(merged, contract)) return after.login;
  const [user, old] = [said, merged].map((sources) => identityIn(sources, contract)?.user);
  const replace = (key: string, value: unknown): unknown => (key && value === old ? user : value);
  const login: Wire = JSON.parse(JSON.stringify(after.login, replace));
  return identityIn({ login }, contract) ? login : after.login;
}

/** Keeps all that a reply is silent on, since a contract may read any of it. */
function merge(older: Wire, newer: Wire): Wire {
  if (!isRecord(newer) && (isRecord(older) || newer === undefined)) return older;
  if (!isRecord(older)) return newer;
  const merged = Object.entries(newer).map(([key, value]) => [key, merge(older[key], value)]);
  return { ...older, ...Object.fromEntries(merged) };
}

function hintsIn({ claims, login }: Sources): string {
  const within = (body: Wire): unknown[] =>
    Object.entries(isObject(body) ? body : {}).flatMap(([key, value]) =>
      HINTS_AT_RIGHTS.test(key) ? [value] : within(value),
    );
  return JSON.stringify(within([claims, login]));
}
