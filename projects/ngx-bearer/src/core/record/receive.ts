import type { Reply, Tokens } from '../contract/auth-contract';
import { lifetimeOf, readLifetime, timeClaim } from '../token/lifetime';
import { expiryOf, refreshExpiryOf } from './expiry';
import type { StoredSession } from './stored-session';

const DWINDLING_BELOW_MS = 2000;

export type TokenFields = Pick<
  StoredSession,
  'tokens' | 'receivedAt' | 'expiresAt' | 'final' | 'attempt' | 'pause' | 'isOwnerInDoubt'
>;

/** The fields of a session that change when tokens arrive. */
export function receive(
  tokens: Tokens,
  now: number,
  reply?: Reply,
  previous?: StoredSession,
): TokenFields {
  // `Age` says how long a cache or the refresh worker has kept the reply.
  const receivedAt = now - (Number(reply?.headers.get('Age')) * 1000 || 0);
  const serverDate = Date.parse(reply?.headers.get('Date') ?? '');
  // The token before this one shows how far the two clocks are apart.
  const skew =
    previous?.expiresAt && timeClaim(previous.tokens.accessToken, 'exp') - previous.expiresAt;
  const before = previous && Math.max(expiryOf(previous) - previous.receivedAt, 0);
  // A JWT that comes a second time has no more time left than it had.
  const isRepeated = tokens.accessToken === previous?.tokens.accessToken;
  const lifetime =
    isRepeated && tokens.expiresIn === undefined && previous.expiresAt && !isNaN(Number(skew))
      ? previous.expiresAt - receivedAt
      : lifetimeOf(tokens, serverDate || receivedAt + (skew || 0), before);

  // A server that hands out ever shorter tokens would be asked ever more often. Such a token
  // gets no lifetime, so it is renewed only when the server refuses it.
  const isKnown = lifetime && lifetime >= Math.min(before ?? 0, DWINDLING_BELOW_MS);

  const issuedAt = reply ? serverDate || timeClaim(tokens.refreshToken, 'iat') : 0;
  return {
    tokens: {
      accessToken: tokens.accessToken,
      refreshToken: tokens.refreshToken ?? previous?.tokens.refreshToken,
      refreshExpiresIn: refreshLifetime(tokens, issuedAt || receivedAt, receivedAt, previous),
      extra: tokens.extra ?? previous?.tokens.extra,
    },
    receivedAt,
    expiresAt: isKnown ? receivedAt + Math.round(lifetime) : null,
    final: undefined,
    attempt: undefined,
    pause: undefined,
    isOwnerInDoubt: undefined,
  };
}

/** Seconds from receipt, in the sense of `Tokens.refreshExpiresIn`. */
function refreshLifetime(
  { refreshToken, refreshExpiresIn }: Tokens,
  issuedAt: number,
  receivedAt: number,
  previous?: StoredSession,
): number | null | undefined {
  // Keycloak says 0 for a token that never expires.
  if (refreshExpiresIn !== undefined)
    return readLifetime(refreshExpiresIn, issuedAt) / 1000 || null;

  const isKept = previous && (!refreshToken || refreshToken === previous.tokens.refreshToken);
  const ms = isKept
    ? refreshExpiryOf(previous) - receivedAt
    : timeClaim(refreshToken, 'exp') - issuedAt;
  // The server accepted a refresh token that we thought had expired, so its expiry is unknown.
  if (isKept && (ms <= 0 || previous.tokens.refreshExpiresIn === null)) return null;
  return Number.isFinite(ms) ? ms / 1000 : undefined;
}
