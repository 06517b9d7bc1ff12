import { ApplicationRef, Injectable, inject } from '@angular/core';
import {
  AuthError,
  type AuthErrorCode,
  type AuthPermission,
  type AuthRequest,
  type AuthRole,
  StepUpQuestion,
} from 'ngx-bearer';
import type { AccountOutcome, FieldErrors } from 'ngx-bearer/account';
import { type SentAccountCall, TestingAccount } from './testing-account';
import { type SentLogin, TestingAuthService, type WantedCode } from './testing-auth-service';
import { type StartedExternalLogin, TestingExternalLogin } from './testing-external-login';
import { TESTING_IDENTITY, type TestingIdentity, withId } from './testing-identity';
import { replyWith } from './testing-reply';
import { TestingStepUp } from './testing-step-up';

/** A refusal as the server would send it. Default status: 400. */
export interface TestingReply {
  status?: number;
  body?: unknown;
}

/** Drives the session in a test. Every method takes effect before it returns. */
@Injectable()
export class AuthTestingController {
  readonly #auth = inject(TestingAuthService);
  readonly #identity = inject(TESTING_IDENTITY);
  readonly #external = inject(TestingExternalLogin);
  readonly #account = inject(TestingAccount);
  readonly #stepUp = inject(TestingStepUp);
  readonly #question = inject(StepUpQuestion);
  readonly #app = inject(ApplicationRef);

  /** Signs in as someone else, or with no argument as the last user. */
  signIn(identity?: TestingIdentity): void {
    if (identity) this.#identity.set(withId(identity));
    void this.#auth.signIn();
  }

  /** Ends the session, with the reason `logout`. */
  signOut(): void {
    void this.#auth.logout();
    this.#askGuards();
  }

  /** Ends the session with the reason `expired`. */
  expire(): void {
    this.#auth.expire();
    this.#askGuards();
  }

  /** Locks the page, as `withReauthentication` does when the session ends. */
  lock(): void {
    this.#auth.lock();
  }

  /** Signs the same user in again, which sends the held requests. */
  unlock(): void {
    if (this.#auth.isLocked()) this.signIn();
  }

  /** Changes the roles within the same sign-in. */
  setRoles(roles: readonly AuthRole[]): void {
    this.#changeRights({ roles });
  }

  /** Changes the permissions within the same sign-in. */
  setPermissions(permissions: readonly AuthPermission[]): void {
    this.#changeRights({ permissions });
  }

  /**
   * Makes the next `login` or `loginWith` reject. Any other succeeds, whatever its credentials.
   *
   * @param reply - Becomes the error's `reply`, as in `{ status: 422, body: { errors } }`.
   */
  failNextLogin(
    serverMessage?: string,
    code: AuthErrorCode = 'rejected',
    reply?: TestingReply,
  ): void {
    this.#auth.loginFailure = failure(serverMessage, code, reply);
  }

  /** Makes logins and the account's calls open a step, until one is answered with this code or recovery code. */
  askForCode(code: string, options?: Omit<WantedCode, 'code'>): void {
    this.#auth.wantedCode = { ...options, code };
  }

  /** The calls of `login` and `loginWith` so far. */
  logins(): readonly SentLogin[] {
    return this.#auth.logins;
  }

  /** The calls of `ExternalLogin.start` so far. None leaves the page. */
  externalLogins(): readonly StartedExternalLogin[] {
    return this.#external.started;
  }

  /** Sets `ExternalLogin.error`, as a return from the provider does after a cancel. */
  failExternalLogin(serverMessage?: string, code: AuthErrorCode = 'rejected'): void {
    this.#external.error.set(new AuthError(code, null, { serverMessage }));
  }

  /** Makes the next `updateWith` reject. Any other succeeds. */
  failNextUpdate(
    serverMessage?: string,
    code: AuthErrorCode = 'rejected',
    reply?: TestingReply,
  ): void {
    this.#auth.updateFailure = failure(serverMessage, code, reply);
  }

  /** Makes the next `updateWith` change the user or the rights within the same sign-in, and answer with this body. */
  answerNextUpdate(
    identity: Pick<TestingIdentity, 'user' | 'roles' | 'permissions'>,
    body?: unknown,
  ): void {
    this.#auth.update = { identity, body };
  }

  /** The calls of `updateWith` so far. */
  updates(): readonly AuthRequest[] {
    return this.#auth.updates;
  }

  /** Sets what the next call of `injectAccount` comes to. By default, a sign-up signs in, and the rest are done. */
  answerNextAccountCall(outcome: AccountOutcome): void {
    this.#account.outcome = outcome;
  }

  /** Makes the next call of `injectAccount`, `injectTotp` or `injectPasskeys` fail. */
  failNextAccountCall(
    serverMessage?: string,
    errors: FieldErrors = {},
    code: AuthErrorCode = 'rejected',
  ): void {
    const status = code === 'unavailable' ? 503 : 422;
    this.#account.failure = failure(serverMessage, code, { status, body: { errors } });
  }

  /** The calls of `injectAccount`, `injectTotp` and `injectPasskeys` so far. */
  accountCalls(): readonly SentAccountCall[] {
    return this.#account.calls;
  }

  /** Whether the user has an authenticator app. To set one up, the right code is `123456`. */
  setAuthenticator({ isOn }: { isOn: boolean }): void {
    this.#account.hasAuthenticator = isOn;
  }

  /** The passkeys that `injectPasskeys` lists. */
  setPasskeys(passkeys: readonly { id: string; name: string }[]): void {
    this.#account.passkeys = [...passkeys];
  }

  /** Has the user close the next prompt for a passkey. */
  closeNextPasskeyPrompt(): void {
    this.#account.closesPrompt = true;
  }

  /** Holds the next change of the account, or `updateWith`, until `injectStepUp` gets this password or code. */
  demandStepUp(secret: string, methods: readonly string[] = ['password']): void {
    if (this.#question !== this.#stepUp)
      throw new Error(
        'ngx-bearer/testing: demandStepUp() takes the place of withStepUp(). Leave that feature out.',
      );
    this.#stepUp.demand = { secret, methods };
  }

  #changeRights(rights: TestingIdentity): void {
    this.#identity.update((identity) => ({ ...identity, ...rights }));
    this.#askGuards();
  }

  /** An effect asks the open page's guards again, and a test may run no change detection. */
  #askGuards(): void {
    this.#app.tick();
  }
}

function failure(
  serverMessage: string | undefined,
  code: AuthErrorCode,
  reply?: TestingReply,
): AuthError {
  return new AuthError(code, null, {
    serverMessage,
    reply: reply && replyWith(reply.status ?? 400, reply.body),
  });
}
