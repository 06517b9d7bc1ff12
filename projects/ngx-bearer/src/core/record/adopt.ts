import type { AuthContract, IdentitySources, Tokens, Wire } from '../contract/auth-contract';
import { timeClaim } from '../token/lifetime';
import { readClaims } from '../token/read-claims';
import type { Arrival, TokenArrival } from './arrival';
import { userIdIn } from './identity';
import { type IdentityChange, changeBy, mergeIdentity, sourcesIn } from './merge-identity';
import { receive } from './receive';
import type { StoredSession } from './stored-session';

/**
 * The record once tokens or a word on the user have arrived for it. It is a new
 * sign-in if the user is another, and the same object if the arrival is out of date.
 */
export function adopt(
  record: StoredSession,
  arrived: Arrival,
  contract: AuthContract,
): StoredSession {
  const arrival = newerPartOf(arrived, record);
  const change = changeBy(arrival, record);
  if (!sourcesIn(change).length) return record;

  if (isAnothers(arrival, change, contract)) {
    // Another user's token in a header can only have come from the HTTP cache.
    return arrival.from === 'header' ? record : handedOver(record, arrival, change, contract);
  }

  const identity = mergeIdentity(change, record, contract);

  const isNews = arrival.profile || identity.isProfileOutdated;
  return {
    ...record,
    ...tokenFields(arrival, record),
    ...identity,
    hasRenewed: record.hasRenewed || arrival.from === 'refresh' || undefined,
    askedAt: isNews ? Math.max(arrival.askedAt, record.askedAt ?? 0) : record.askedAt,
  };
}

/** The record of a sign-in that starts with these tokens. */
export function newSignIn(arrival: TokenArrival, remember: boolean): StoredSession {
  const { id, from, tokens, receivedAt, reply, login, profile, askedAt } = arrival;
  const fields = receive(tokens, receivedAt, reply);
  const session = { id: `${id}-0`, revision: id, remember, login, profile, askedAt, ...fields };
  return from === 'refresh' ? { ...session, hasRenewed: true } : session;
}

/** A new sign-in with nothing of the last user's. */
function handedOver(
  record: StoredSession,
  arrival: Arrival,
  { before, news, after }: IdentityChange,
  contract: AuthContract,
): StoredSession {
  const { remember, activeAt, tokens, receivedAt, expiresAt } = record;
  const [lastId, saidId, id] = [before, news, after].map((sources) =>
    userIdIn({ ...sources, profile: undefined }, contract),
  );
  // An id such as user@tenant may be made of the new token and the old login reply.
  const login: Wire = id !== lastId && id !== saidId ? after.login : arrival.login;
  const first = { ...arrival, login, tokens: arrival.tokens ?? tokens };
  return {
    ...newSignIn(first, remember),
    ...(!arrival.tokens && { tokens, receivedAt, expiresAt }),
    activeAt,
  };
}

/** Whether only a new profile can show that the user is still the same. */
export function onlyProfileCanTell(change: IdentityChange, contract: AuthContract): boolean {
  const { profile } = change.before;
  return (
    !!profile && !!userIdIn({ profile }, contract) && compareUsers(change, contract) === 'unknown'
  );
}

/** Compares like with like: a JWT and a profile may have different ids for one user. */
function compareUsers(
  change: IdentityChange,
  contract: AuthContract,
): 'same' | 'another' | 'unknown' {
  const { before, news, after } = change;
  const idsIn = (...both: Partial<IdentitySources>[]): (string | null)[] =>
    both.map((sources) => userIdIn(sources, contract));
  const bySource = sourcesIn(change)
    .filter((source) => userIdIn({ [source]: news[source] }, contract))
    .map((source) => idsIn({ [source]: before[source] }, { [source]: after[source] }))
    .filter(([known]) => known);
  // A contract may need several sources for an id.
  const areAlike = !before.claims === !after.claims && !before.profile === !after.profile;
  const pairs = areAlike ? [...bySource, idsIn(before, after)] : bySource;
  if (pairs.some(([known, named]) => known && named && known !== named)) return 'another';
  return bySource.length ? 'same' : 'unknown';
}

/** Whether the record has a word on the user that was asked for after this ticket. */
export function isOvertaken(ticket: number, { askedAt = 0 }: StoredSession, now: number): boolean {
  // A ticket from the future means that the clock was set back.
  return ticket < askedAt && askedAt < Math.max(ticket, now) + 1000;
}

/** Leaves out a profile or tokens that are no newer than the record's. */
function newerPartOf(arrival: Arrival, record: StoredSession): Arrival {
  const { from, tokens, askedAt, receivedAt } = arrival;
  return {
    ...arrival,
    tokens: tokens && areNewTokens(tokens, from, record.tokens) ? tokens : undefined,
    profile: isOvertaken(askedAt, record, receivedAt) ? undefined : arrival.profile,
  };
}

function areNewTokens(tokens: Tokens, from: Arrival['from'], known: Tokens): boolean {
  const { accessToken, refreshToken = known.refreshToken } = tokens;
  const isSame = accessToken === known.accessToken;
  if (from === 'header') return !isSame && isSuccessor(accessToken, known.accessToken);
  // A refresh that answers with the same token has renewed it. Any other reply only repeats it.
  return from !== 'update' || !isSame || refreshToken !== known.refreshToken;
}

function isAnothers(
  { from, tokens, profile, mayChangeUser }: Arrival,
  change: IdentityChange,
  contract: AuthContract,
): boolean {
  if (from === 'update') {
    // Unless the proof has changed, a new id is the same user's new name.
    if (!tokens && !(mayChangeUser && profile)) return false;
    // The profile could not be had, so these tokens may be anyone's.
    if (tokens && onlyProfileCanTell(change, contract)) return true;
  }
  return compareUsers(change, contract) === 'another';
}

function tokenFields(
  { id, from, tokens, receivedAt, reply }: Arrival,
  record: StoredSession,
): Partial<StoredSession> {
  if (!tokens) return {};
  const fields = { ...receive(tokens, receivedAt, reply, record), revision: id };
  const keepsExpiry = from === 'update' && tokens.accessToken === record.tokens.accessToken;
  return keepsExpiry ? { ...fields, expiresAt: record.expiresAt } : fields;
}

/** False if a JWT shows that it is another user's, or older than the token that it would replace. */
function isSuccessor(token: string, current: string): boolean {
  const [owner, currentOwner] = [token, current].map((each) => readClaims(each)?.['sub']);
  const isOlderBy = (claim: 'iat' | 'exp'): number =>
    timeClaim(current, claim) - timeClaim(token, claim);
  const isAnothers = owner && currentOwner && `${owner}` !== `${currentOwner}`;
  return !isAnothers && !((isOlderBy('iat') || isOlderBy('exp')) > 0);
}
