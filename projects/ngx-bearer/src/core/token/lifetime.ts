import type { Tokens } from '../contract/auth-contract';
import { readClaims } from './read-claims';

/** As seconds, a larger number is a date after 2020 and no duration. As a date, a far larger one is in ms. */
const DATES_FROM = 1.6e9;
const MS_DATES_FROM = 1e11;

const MS_PER: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const IN_WORDS = /^(?:pt)?([\d.]+) ?(ms|[smhd])($|ec|in|r|our|ay)/;
/** Without its zone, a date could be wrong by hours. */
const DATE_WITH_ZONE = /:\d\d.*(z|gmt|utc|[+-]\d\d:?\d\d)$/;

/**
 * How long a token lives from receipt, in ms, or `null` if that is unknown.
 *
 * @param serverNow - The server's clock as far as it is known, else the device's.
 * @param lifetimeBefore - For a renewal, that of the token which this one replaces.
 */
export function lifetimeOf(
  { accessToken, expiresIn }: Tokens,
  serverNow: number,
  lifetimeBefore = Infinity,
): number | null {
  if (expiresIn === null) return null;
  const ofJwt = lifetimeOfJwt(accessToken, serverNow, lifetimeBefore);
  const stated = toNumber(expiresIn);
  // A number a thousand times the JWT's seconds is in ms.
  const isSeconds = stated < DATES_FROM && !(Math.abs(stated / ofJwt - 1) < 0.1);
  const lifetime = isSeconds ? stated * 1000 : ofJwt || readLifetime(expiresIn, serverNow);
  if (lifetime > 0 && lifetime < Infinity) return lifetime;
  if (ngDevMode && expiresIn) {
    console.warn(
      "ngx-bearer: the token's lifetime could not be read, so it is renewed only when refused. Return expiresIn in seconds from contract.readTokens.",
    );
  }
  return null;
}

/** Seconds, a time stamp, a date or words such as "15m", as ms from now; else `NaN`. */
export function readLifetime(value: unknown, serverNow: number): number {
  const number = toNumber(value);
  if (number < DATES_FROM) return number * 1000;
  if (typeof value !== 'string' || number) return toTime(number) - serverNow;
  const text = value.trim().toLowerCase();
  const [, count, unit] = IN_WORDS.exec(text) ?? [];
  return DATE_WITH_ZONE.test(text) ? Date.parse(value) - serverNow : Number(count) * MS_PER[unit];
}

/** A JWT's `exp` or `iat` in ms, or `NaN`. */
export function timeClaim(token: string | undefined, name: 'exp' | 'iat'): number {
  return toTime(toNumber(readClaims(token ?? '')?.[name]));
}

function lifetimeOfJwt(token: string, serverNow: number, lifetimeBefore: number): number {
  const exp = timeClaim(token, 'exp');
  const whole = exp - timeClaim(token, 'iat');
  const left = exp - serverNow;
  // Some servers keep the first login's `iat`, so that each token seems to live longer.
  const hasStaleIat = whole > lifetimeBefore && left > 0 && left < whole;
  return hasStaleIat || isNaN(whole) ? left : whole;
}

function toTime(stamp: number): number {
  return stamp < MS_DATES_FROM ? stamp * 1000 : stamp;
}

function toNumber(value: unknown): number {
  return typeof value === 'number' || typeof value === 'string' ? Number(value) : NaN;
}
