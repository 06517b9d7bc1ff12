import type { Reply, Tokens } from '../contract/auth-contract';
import type { StoredSession } from '../storage/stored-session';
import { lifetimeOf } from '../token/lifetime';

const RENEW_AT_SHARE = 0.75;
const MIN_RENEWAL_GAP_MS = 1000;
const DWINDLING_BELOW_MS = 2000;

type TokenFields = Pick<
  StoredSession,
  'revision' | 'tokens' | 'receivedAt' | 'expiresAt' | 'final'
>;

/** `crypto.randomUUID` is missing on plain-HTTP hosts. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** The fields of a session that change when tokens arrive. */
export function receive(tokens: Tokens, reply?: Reply, previous?: StoredSession): TokenFields {
  const now = Date.now();
  let lifetime = lifetimeOf(tokens, Date.parse(reply?.headers.get('Date') ?? '') || now);

  // A server that hands out ever shorter tokens would be asked ever more often. Such a token
  // gets no lifetime, so it is renewed only when the server refuses it.
  const before = previous && (previous.expiresAt ?? Infinity) - previous.receivedAt;
  if (lifetime && before && lifetime < Math.min(before, DWINDLING_BELOW_MS)) lifetime = null;

  return {
    revision: newId(),
    tokens: {
      accessToken: tokens.accessToken,
      refreshToken: tokens.refreshToken ?? previous?.tokens.refreshToken,
      extra: tokens.extra ?? previous?.tokens.extra,
    },
    receivedAt: now,
    expiresAt: lifetime && now + Math.round(lifetime),
    final: undefined,
  };
}

export function isExpired({ expiresAt }: StoredSession): boolean {
  return Date.now() >= (expiresAt ?? Infinity);
}

export function renewalPoint({ receivedAt, expiresAt }: StoredSession): number {
  if (expiresAt === null) return Infinity;
  // The clock was set back, so the token's age is unknown.
  if (Date.now() < receivedAt - MIN_RENEWAL_GAP_MS) return 0;
  return receivedAt + Math.max((expiresAt - receivedAt) * RENEW_AT_SHARE, MIN_RENEWAL_GAP_MS);
}
