import type { Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';

const MAX_LENGTH = 65_536;

/** Whether a value is text that an HTTP header may hold. */
export function fitsHeader(token: unknown): token is string {
  return typeof token === 'string' && token.length <= MAX_LENGTH && !/[^ -~\xa0-\xff]/.test(token);
}

export function withoutScheme(token: string): string {
  return token.trim().replace(/^bearer(\s+|$)/i, '');
}

/** Strips a scheme and white space from the access token, and refuses one that can't be sent. */
export function cleanTokens(tokens: Tokens, reply?: Reply): Tokens {
  const given: unknown = tokens?.accessToken;
  const accessToken = typeof given === 'string' && withoutScheme(given);
  const refreshToken = tokens?.refreshToken || undefined;
  if (!accessToken || !fitsHeader(accessToken) || typeof (refreshToken ?? '') !== 'string') {
    throw new AuthError(
      'bad-reply',
      ngDevMode && 'A token must be a string of 1 to 65,536 characters that a header may hold.',
      { reply },
    );
  }
  return { ...tokens, accessToken, refreshToken };
}
