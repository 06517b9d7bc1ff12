import type { AuthRequest, Reply, Wire } from 'ngx-bearer';

/** What a call has come to. `confirm-email`: the user must open a mail next. */
export type AccountOutcome = 'signed-in' | 'confirm-email' | 'done';

/** A path, to which the fields are posted as JSON, or a function that makes the request. */
export type AccountCall<Result = AccountOutcome> =
  string | ((fields: Wire) => AccountRequest<Result>);

/** One call about an account, and how to read its reply. */
export interface AccountRequest<Result = AccountOutcome> extends AuthRequest {
  /**
   * Sees a success, after any sign-in and before steps. `null` leaves it to the usual rules. It
   * refuses by throwing an `AuthError`.
   *
   * @param send - Makes a further call. It resolves with a refusal too.
   */
  read?(
    reply: Reply,
    send: (request: AuthRequest) => Promise<Reply>,
  ): Result | null | Promise<Result | null>;
  /** Further statuses for `read`, such as a 401 that is a success. */
  alsoRead?: readonly number[];
  /**
   * The form's field for the server's name. `undefined` keeps the name. If a reply names no field,
   * its `code` is offered, and counts only if mapped.
   */
  fieldOf?(name: string): string | undefined;
  /** The call may sign the user in, and it is no error if it does not. Default: true for `signUp` alone. */
  maySignIn?: boolean;
  /** Credentials to sign in with after a success. If that fails, the outcome is still `done`. */
  loginAfter?(reply: Reply): object;
}

/** What a reply says of an authenticator app. The facts add up over the calls. */
export interface TotpFacts {
  isOn?: boolean;
  key?: string;
  /** The `otpauth` address. */
  uri?: string;
  recoveryCodes?: readonly string[];
}

/** The calls of a backend's account. One that is left out fails as `bad-reply`. */
export interface AccountContract {
  signUp?: AccountCall;
  verifyEmail?: AccountCall;
  resendVerification?: AccountCall;
  forgotPassword?: AccountCall;
  resetPassword?: AccountCall;
  changePassword?: AccountCall;
  /** For `injectTotp`. Each has the token. A path alone for `load` is a GET. */
  totp?: {
    load?: AccountCall<TotpFacts>;
    begin?: AccountCall<TotpFacts>;
    confirm?: AccountCall<TotpFacts>;
    turnOff?: AccountCall<TotpFacts>;
    newRecoveryCodes?: AccountCall<TotpFacts>;
  };
}
