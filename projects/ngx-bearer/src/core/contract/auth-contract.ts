import type { HttpHeaders } from '@angular/common/http';

/** The payload of a JWT. It is decoded, never verified: the server is the authority. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a wire body
export type Claims = Readonly<Record<string, any>>;

/** A body as the server sent it, or credentials as the app passed them. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the contract knows the shape
export type Wire = any;

/** A list of names, or names joined by commas or else by spaces. Numbers become strings. */
export type Names = readonly (string | number)[] | string | number;

/** What a reply says about the caller, when it is not an ordinary answer. */
export type Verdict = 'unauthenticated' | 'forbidden' | 'unavailable';

/** Which call a reply answers. `api` is any request of the app's own. */
export type Call = 'login' | 'refresh' | 'logout' | 'profile' | 'api';

/** One call to the auth backend. */
export interface AuthRequest {
  /** Appended to `apiUrl` unless it is absolute. */
  url: string;
  /** Default: `GET` for the profile, else `POST`. */
  method?: string;
  /** Sent as JSON. */
  body?: unknown;
  /** Sent as `application/x-www-form-urlencoded`, in place of `body`. */
  form?: Record<string, string>;
  params?: Record<string, string>;
  headers?: Record<string, string>;
  /** Adds the headers of `authorize`. Default: false for login and refresh, else true. */
  authorized?: boolean;
  /** For a login whose credentials say it: false, if the session ends with the browser. The option `remember` wins. */
  remember?: boolean;
}

/** An answer from the server, successful or not. */
export interface Reply {
  status: number;
  /** The final URL, after redirects. */
  url: string | null;
  headers: HttpHeaders;
  /** JSON if it parses, else text; `null` if empty. */
  body: Wire;
}

/** What the server hands out at sign-in and at each renewal. */
export interface Tokens {
  accessToken: string;
  refreshToken?: string;
  /** Seconds. Absent: read it from the JWT. `null`: unknown, ignore the JWT's `exp`. */
  expiresIn?: number | null;
  /** Seconds. Absent: read it from the refresh token, if that is a JWT. `null`: unknown. */
  refreshExpiresIn?: number | null;
  /** Whatever else the backend wants back. */
  extra?: Record<string, string>;
}

/** Who is signed in, and what they may do. */
export interface Identity {
  user: unknown;
  /** Tells users apart. Absent: the claims' `sub`, else the user's `id`, `username` or `email`. `null`: unknown. */
  id?: string | number | null;
  roles?: Names;
  permissions?: Names;
}

/** What `readIdentity` has to go by. */
export interface IdentitySources {
  claims: Claims | null;
  /** The body of the login reply, with that of each refresh laid over it. */
  login: Wire;
  /** The body of the profile reply, if there was one. */
  profile: Wire;
}

/** What the server wants next, in a sign-in of several steps. */
export interface LoginStep {
  /** The presets use `totp`, `email-code` and `verify-email`, and take `{ code }` or `{ recoveryCode }`. */
  kind: string;
  /** What this user can answer with: `totp`, `recovery-code`, `passkey`, `password` or `email-code`. */
  methods?: readonly string[];
  /** A call that answers like a login. Absent: the user acts elsewhere, as with a mailed link. */
  answer?(fields: Wire): AuthRequest;
  /** A call that ends the step on the server. `Login.cancel()` sends it. */
  cancel?(): AuthRequest;
  /** Whether this refusal of an answer says that the step has lapsed. */
  isOver?(reply: Reply): boolean;
  /** Words for a refused answer, where the contract's would be about a password. */
  readMessage?(reply: Reply): string | undefined;
}

/** Everything that differs between backends, as plain functions. */
export interface AuthContract {
  /** Makes the request that signs in. `remember` is `undefined` unless the app has said it. */
  login(credentials: Wire, options?: { remember?: boolean }): AuthRequest;
  /** `null`, or a function that returns it: these tokens can't be renewed. */
  refresh: ((tokens: Tokens) => AuthRequest | null) | null;
  /** Makes the request that ends the session on the server. `null`: the backend has none. */
  logout: ((tokens: Tokens) => AuthRequest) | null;
  /** Makes the request that returns the user. `null`: the backend has none. */
  profile: ((tokens: Tokens) => AuthRequest) | null;
  /** The headers that carry the token. */
  authorize(tokens: Tokens): Record<string, string>;
  /** Finds the tokens in a login or refresh reply. */
  readTokens(reply: Reply): Tokens | null;
  /**
   * Finds a further step in a login's reply. It is asked before `readTokens`.
   *
   * @param credentials - Those of the first step.
   */
  readStep?(reply: Reply, credentials: Wire): LoginStep | null;
  /** Finds a demand that the user confirms who they are. It is asked only under `withStepUp()`. */
  readStepUp?(reply: Reply): LoginStep | null;
  /** Whether a success is a "no" to one of the library's calls, such as `updateWith`. Your own requests get it as it is. */
  isRefusal?(reply: Reply): boolean;
  /** Finds a new token in any API reply. */
  readRenewal: ((reply: Reply) => Tokens | null) | null;
  /** Finds the user, with their id, roles and permissions. */
  readIdentity(from: IdentitySources): Identity;
  /** Finds the server's words for a person. */
  readMessage(reply: Reply): string | undefined;
  /** The error's `reason`, for a reply that `readMessage` puts into words of its own. */
  readReason?(reply: Reply): string | undefined;
  /** Tells a refusal or an outage from an ordinary answer (`null`). */
  classify(reply: Reply, call?: Call): Verdict | null;
  /** Whether a role or permission that the user holds satisfies a wanted one. */
  grants(held: string, wanted: string, kind?: 'role' | 'permission'): boolean;
  /** Whether an `unauthenticated` reply is about the account, so that no refresh can help. */
  endsSession?(reply: Reply): boolean;
  /** Sends cookies to another origin. With `storage: 'memory'`, turns on cookie mode. */
  withCredentials: boolean;
  /** The server refuses in plain text inside a 200, which Angular's fetch backend would discard. */
  plainText?: boolean;
}
