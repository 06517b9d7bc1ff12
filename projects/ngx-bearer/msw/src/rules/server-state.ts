import type { MockLogEntry, MockMail, MockOutage, MockProfile, MockToken } from './model';

export interface SignIn {
  username: string;
  address: string;
  revoked: boolean;
  /** The one refresh token that is still good. */
  refreshToken?: string;
  /** When nothing of this sign-in can be used any more. */
  endsAt: number;
  /** When its user last confirmed who they are. */
  provedAt?: number;
}

export interface Authenticator {
  key: string;
  isOn: boolean;
  recoveryCodes: string[];
}

export interface IssuedToken extends MockToken {
  signIn: string;
  blacklisted: boolean;
}

/** All that the server knows. Plain data, so that IndexedDB can hold it. */
export interface ServerState {
  secret: Uint8Array;
  signIns: Map<string, SignIn>;
  tokens: Map<string, IssuedToken>;
  /** Accounts made by a sign-up or a first login. */
  accounts: Map<string, { profile: MockProfile; passwordHash: string }>;
  /** The hashes of the passwords that were changed. */
  passwords?: Map<string, string>;
  /** The provider's codes that were used. */
  usedCodes?: Set<string>;
  /** The users whose logins need a code, with that code. */
  codes?: Map<string, string>;
  /** The logins that wait for their code. */
  challenges?: Map<string, { username: string; endsAt: number; triesLeft: number }>;
  /** The users who have yet to confirm their address. */
  unconfirmed?: Set<string>;
  /** The mailed links that still work, by their keys. */
  links?: Map<
    string,
    { purpose: 'confirmEmail' | 'resetPassword'; username: string; endsAt: number }
  >;
  mails?: MockMail[];
  authenticators?: Map<string, Authenticator>;
  rights: Map<string, Partial<Pick<MockProfile, 'roles' | 'permissions'>>>;
  /** The browser's side of an HttpOnly cookie, which a service worker can't set. */
  cookie?: string;
  lifetimeMs?: number;
  latencyMs?: number;
  outage?: MockOutage;
  log: MockLogEntry[];
}

export function emptyState(): ServerState {
  return {
    secret: crypto.getRandomValues(new Uint8Array(32)),
    signIns: new Map(),
    tokens: new Map(),
    accounts: new Map(),
    rights: new Map(),
    log: [],
  };
}
