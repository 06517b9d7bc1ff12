import type { Tokens, Wire } from '../contract/auth-contract';
import { fitsHeader } from '../token/clean-tokens';

const VERSION = 1;

/**
 * One sign-in, as it is stored. After a deployment, tabs of two releases share it: a new field
 * must be optional, and any other change needs a new version and a migration.
 */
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
  /** The body of the login reply, with what later replies have said. */
  readonly login?: Wire;
  readonly profile?: Wire;
  /** The kinds of rights that have changed since the login. */
  readonly rights?: { readonly roles?: NewerRights; readonly permissions?: NewerRights };
  /** The ticket of the profile, or of a later reply that has outdated it. */
  readonly askedAt?: number;
  /** A reply has told of other rights since the profile was loaded. */
  readonly isProfileOutdated?: boolean;
  /** The server will not renew these tokens. */
  readonly final?: boolean;
  /** The refresh route has worked for this sign-in, so a 404 from it is an outage. */
  readonly hasRenewed?: boolean;
  /** The server has asked all tabs, by `Retry-After`, not to refresh in this time. */
  readonly pause?: { readonly from: number; readonly until: number; readonly status: number };
  /** The lease: when a tab set out to refresh. It is cleared by the answer. */
  readonly leasedAt?: number;
  /** The page that holds the lease. It counts only while its `leasedAt` is the record's. */
  readonly holder?: { readonly name: string; readonly leasedAt: number };
  /** Names the renewal of these tokens, while a call for it may be unanswered. */
  readonly attempt?: string;
  /** The user's last activity, kept under an idle time-out. */
  readonly activeAt?: number;
  /** Never stored: the cookie may have become another user's, and only "who am I" can tell. */
  readonly isOwnerInDoubt?: boolean;
}

/** What the newest reply said, where the contract would read an older one first. Both are JSON. */
export interface NewerRights {
  readonly json?: string;
  /** What the contract reads in the record. Once it reads something else, `json` is void. */
  readonly insteadOf?: string;
}

/** Why a session ended. */
export type SignOutReason = 'logout' | 'expired' | 'rejected' | 'idle';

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

/** The fields by which tabs work together. None is secret or personal. */
export function sharedFields(session: StoredSession): Partial<StoredSession> {
  const { leasedAt, holder, attempt, activeAt, hasRenewed, pause } = session;
  return { leasedAt, holder, attempt, activeAt, hasRenewed, pause };
}

/** Whether this is only what `withoutSecrets` leaves, as in a tab that has yet to get a token. */
export function isBare({ receivedAt }: StoredSession): boolean {
  return !receivedAt;
}

/** A sign-in of which nothing is known. */
export function bareSession(id: string): StoredSession {
  return {
    id,
    revision: id,
    tokens: { accessToken: '' },
    receivedAt: 0,
    expiresAt: 0,
    remember: true,
  };
}

/** What is stored where no token may be: that there is a sign-in, and no more. */
export function withoutSecrets(session: StoredSession): StoredSession {
  return { ...bareSession(session.id), remember: session.remember, ...sharedFields(session) };
}
