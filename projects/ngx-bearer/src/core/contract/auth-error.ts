import type { LoginStep, Reply } from './auth-contract';

/** Why a command failed. The codes are stable; the message is for developers. */
export type AuthErrorCode = 'rejected' | 'unavailable' | 'bad-reply' | 'no-session';

/** What `login`, `refresh` and the other commands reject with. */
export class AuthError extends Error {
  override readonly name = 'AuthError';
  declare readonly code: AuthErrorCode;
  /** The server's own words, fit to show as text. */
  declare readonly serverMessage?: string;
  /** A stable code, such as `'wrong-code'`, where the library and not the server chose the words. */
  declare readonly reason?: string;
  /** The reply that caused this, for example to read its field errors. */
  declare readonly reply?: Reply;
  /** What the server wants next, if this login has a further step. */
  declare readonly step?: LoginStep;

  constructor(
    code: AuthErrorCode,
    detail?: string | false | null,
    from?: { reply?: Reply; serverMessage?: string; reason?: string; cause?: unknown },
  ) {
    super(detail ? `${code}: ${detail}` : code, from);
    this.code = code;
    this.serverMessage = from?.serverMessage;
    this.reason = from?.reason;
    // Not enumerable, so that a logger which serialises the error does not write out a token.
    Object.defineProperty(this, 'reply', { value: from?.reply });
  }
}
