import type { Tokens, Wire } from '../contract/auth-contract';
import { fitsHeader } from '../token/clean-tokens';

const VERSION = 1;

/** One sign-in, as it is stored. A change to this shape needs a new version and a migration. */
export interface StoredSession {
  /** Names the sign-in. */
  readonly id: string;
  /** Names this set of tokens. A server may hand out the same access token twice. */
  readonly revision: string;
  readonly tokens: Tokens;
  /** Times are on the device's clock, in ms. */
  readonly receivedAt: number;
  readonly expiresAt: number | null;
  /** False: the session ends with the browser. */
  readonly remember: boolean;
  readonly login?: Wire;
  readonly profile?: Wire;
  /** The server will not renew these tokens. */
  readonly final?: boolean;
  /** The lock: when a tab set out to refresh. It is cleared by the answer. */
  readonly leasedAt?: number;
  /** The user's last activity, kept under an idle time-out. */
  readonly activeAt?: number;
}

export function encode(session: StoredSession | null): string | null {
  return session && JSON.stringify({ version: VERSION, session });
}

/** `null` for no record or a corrupt one; `undefined` for one from a newer version. */
export function decode(text: string | null): StoredSession | null | undefined {
  try {
    const { version, session } = JSON.parse(text ?? '');
    if (version > VERSION) return undefined;
    const whole =
      version === VERSION &&
      [session.id, session.revision, session.tokens.accessToken].every(fitsHeader) &&
      [
        session.receivedAt,
        session.expiresAt ?? 0,
        session.leasedAt ?? 0,
        session.activeAt ?? 0,
      ].every(Number.isFinite);
    return whole ? session : null;
  } catch {
    return null;
  }
}

/** What cookie mode stores: that there is a sign-in, with nothing secret or personal. */
export function withoutSecrets({ id, remember, leasedAt, activeAt }: StoredSession): StoredSession {
  const tokens = { accessToken: '' };
  return { id, revision: id, tokens, receivedAt: 0, expiresAt: 0, remember, leasedAt, activeAt };
}
