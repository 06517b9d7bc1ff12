import type { MockGrant } from '../rules/authority';
import type { MockCall, MockProfile, MockRefusal, MockRules, MockToken } from '../rules/model';

/** The fields of a request's JSON or form body; none if it has no such body. */
export type MockFields = Readonly<Record<string, unknown>>;

/**
 * A backend's wire format. The server applies the rules, and asks the dialect how to read each
 * request and word each reply. Paths are under `apiUrl`; a route that is left out does not exist.
 */
export interface MockDialect {
  rules?: MockRules;
  login: {
    path: string;
    /** How the body is encoded. The other encoding reads as blank fields. Default: `'json'`. */
    encoding?: 'json' | 'form';
    /** Finds the credentials, or answers by itself. Default: `username` and `password`. */
    read?(
      fields: MockFields,
      request: Request,
    ): { username: unknown; password: unknown } | Response;
    /** The answer to a login that succeeds. */
    reply(grant: MockGrant): Response;
  };
  refresh?: {
    path: string;
    /** Finds the refresh token, here and at logout, in a body encoded as the login's is. */
    read?(fields: MockFields): unknown;
    /** Default: the login's reply. */
    reply?(grant: MockGrant): Response;
  };
  logout?: {
    path: string;
    /** The answer to a logout. */
    reply(): Response;
  };
  profile?: {
    path: string;
    method?: 'get' | 'post';
    /** The answer that has the user. */
    reply(user: MockProfile): Response;
  };
  /** Takes a `username` and a `password`, makes the account and answers as the login does. */
  signUp?: {
    path: string;
    /** The answer if the name is taken. */
    taken(): Response;
  };
  /**
   * Takes a `current_password` and a `new_password`. It ends the user's sign-ins, and answers as the
   * login does with a new one.
   */
  changePassword?: { path: string };
  /** Takes a `code` from the mock provider's page, once, and answers as the login does. */
  externalLogin?: { path: string };
  /** Takes a `challenge` with a `code` or a `recoveryCode`, and answers as the login does. `requireCode` needs it. */
  secondFactor?: {
    path: string;
    /** The answer that asks for a code, or refuses one. */
    refuse(reason: 'required' | 'wrong' | 'lapsed', challenge?: string): Response;
  };
  /** The routes of `standardAccount()` and `standardSteps()` are under this path, in JSON. */
  account?: { path: string };
  /** Any write must repeat this cookie in this header. Each reply sets it, and a login or logout replaces it. */
  csrf?: {
    cookie: string;
    header: string;
    /** The answer to a write without a good token. */
    refuse(): Response;
  };
  /** The header that carries the access token, and the word before the token, if any. */
  header?: { name: string; scheme?: string };
  /** An HttpOnly cookie that carries one of the tokens. */
  cookie?: { name: string; holds: 'accessToken' | 'refreshToken' };
  /** A reply header that carries a new token in the last third of the old one's life. */
  renewalHeader?: string;
  /** The payload of a JWT. */
  claims(token: MockToken): Record<string, unknown>;
  /**
   * The answer that says no.
   *
   * @param apiUrl - The API's absolute URL, for a redirect.
   */
  refuse(reason: MockRefusal, call: MockCall, apiUrl: string): Response;
}
