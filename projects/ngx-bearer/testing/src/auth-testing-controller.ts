import { Injectable, NgZone, inject } from '@angular/core';
import { AuthError, type AuthErrorCode, type AuthPermission, type AuthRole } from 'ngx-bearer';
import { TestingAuthService } from './testing-auth-service';
import { type StartedExternalLogin, TestingExternalLogin } from './testing-external-login';
import { TESTING_IDENTITY, type TestingIdentity, withId } from './testing-identity';

/** Drives the session in a test. Every method takes effect before it returns. */
@Injectable()
export class AuthTestingController {
  readonly #auth = inject(TestingAuthService);
  readonly #identity = inject(TESTING_IDENTITY);
  readonly #external = inject(TestingExternalLogin);
  readonly #zone = inject(NgZone);

  /** Signs in as someone else, or with no argument as the last user. */
  signIn(identity?: TestingIdentity): void {
    if (identity) this.#identity.set(withId(identity));
    void this.#auth.signIn();
  }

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

  setRoles(roles: readonly AuthRole[]): void {
    this.#changeRights({ roles });
  }

  setPermissions(permissions: readonly AuthPermission[]): void {
    this.#changeRights({ permissions });
  }

  /** Makes the next `login` or `loginWith` reject. Any other succeeds, whatever its credentials. */
  failNextLogin(serverMessage?: string, code: AuthErrorCode = 'rejected'): void {
    this.#auth.loginFailure = new AuthError(code, null, { serverMessage });
  }

  /** The calls of `ExternalLogin.start` so far. None leaves the page. */
  externalLogins(): readonly StartedExternalLogin[] {
    return this.#external.started;
  }

  /** Sets `ExternalLogin.error`, as a return from the provider does after a cancel. */
  failExternalLogin(serverMessage?: string, code: AuthErrorCode = 'rejected'): void {
    this.#external.error.set(new AuthError(code, null, { serverMessage }));
  }

  /** Makes the next `updateWith` reject. Any other succeeds, and changes nothing. */
  failNextUpdate(serverMessage?: string, code: AuthErrorCode = 'rejected'): void {
    this.#auth.updateFailure = new AuthError(code, null, { serverMessage });
  }

  #changeRights(rights: TestingIdentity): void {
    this.#identity.update((identity) => ({ ...identity, ...rights }));
    this.#askGuards();
  }

  /** The open page's guards are asked again at this sign of a change detection. A test may have none. */
  #askGuards(): void {
    this.#zone.onMicrotaskEmpty.emit(null);
  }
}
