/** A user as the server shows it: never with the password. */
export interface MockProfile {
  id: string | number;
  username: string;
  roles: readonly string[];
  permissions: readonly string[];
  [field: string]: unknown;
}

/** An account. Any further field, such as `name`, becomes part of the profile. */
export interface MockUser {
  username: string;
  password: string;
  /** Default: the position in the list, from 1. */
  id?: string | number;
  roles?: readonly string[];
  permissions?: readonly string[];
  [field: string]: unknown;
}

/** What a route needs. The caller must have all that is listed. */
export interface MockAccess {
  roles?: readonly string[];
  permissions?: readonly string[];
  /** Uses a token if it is good, and lets anyone in. */
  optional?: boolean;
  /** The caller must have confirmed who they are in the last five minutes. */
  stepUp?: boolean;
}

/** Why the server says no. `reused` is a spent refresh token; `fault` is the outage of that name. */
export type MockRefusal =
  | 'blank'
  | 'credentials'
  | 'missing'
  | 'invalid'
  | 'expired'
  | 'revoked'
  | 'reused'
  | 'role'
  | 'permission'
  | 'fault';

/** An access token, before it is signed. Times are in ms. */
export interface MockToken {
  id: string;
  user: MockProfile;
  issuedAt: number;
  expiresAt: number;
}

/** How a backend treats its tokens, whatever they look like on the wire. */
export interface MockRules {
  /** How long the server accepts a token. Default: 1,800,000. */
  lifetimeMs?: number;
  /** Hands out single-use refresh tokens. Without them, a refresh blacklists the access token. */
  refreshTokens?: boolean;
  /** Rights are looked up on each request, not carried by the token. */
  liveRights?: boolean;
  /** A login ends the user's earlier sign-ins. */
  singleSession?: boolean;
  /** A first login creates the account. */
  createsAccounts?: boolean;
  /** A token is good only from the address that got it, as `X-Forwarded-For` gives it. */
  bindsAddress?: boolean;
  /** Tokens are encrypted, so the client can't read them. */
  opaque?: boolean;
  /** A token in the `renewalHeader` is encrypted and in base64, while the login's is a plain JWT. */
  encryptsRenewals?: boolean;
  /** Every login gets the same token, which then stands for the latest of them. */
  sharedToken?: boolean;
}

/** `network` drops the connection, `hang` never answers, `fault` is the dialect's own error reply. */
export type MockOutage = 'network' | 'hang' | 'fault' | number;

/** Which of the server's routes a request went to. `api` is any protected route. */
export type MockCall = 'login' | 'refresh' | 'logout' | 'profile' | 'api';

/** One line of the log. It holds no token and no password. */
export interface MockLogEntry {
  at: number;
  call: MockCall;
  method: string;
  path: string;
  /** 0 if there was no answer. */
  status: number;
  outcome: 'ok' | 'outage' | MockRefusal;
}

/** Thrown by the rules, and turned into a reply by the dialect. */
export class Refused extends Error {
  constructor(readonly reason: MockRefusal) {
    super(reason);
  }
}

/** A mail that the server would have sent. */
export interface MockMail {
  at: number;
  to: string;
  subject: string;
  link: string;
}

/** The app's pages that mailed links lead to. Each gets the query parameter `key`. */
export interface MockLinks {
  confirmEmail: string;
  resetPassword: string;
}

/** A "no" of the account's routes, which every dialect words alike. */
export class Declined extends Error {
  constructor(
    readonly code:
      'invalid_fields' | 'invalid_link' | 'not_confirmed' | 'step_up_required' | 'wrong_state',
    message: string,
    readonly details?: object,
  ) {
    super(message);
  }
}

/** Throws if any field has a message. */
export function refuseFields(messages: Record<string, string | false | undefined>): void {
  const found = Object.entries(messages).filter(([, message]) => message);
  if (!found.length) return;
  const errors = Object.fromEntries(found.map(([name, message]) => [name, [message]]));
  throw new Declined('invalid_fields', `${found[0][1]}`, { errors });
}
