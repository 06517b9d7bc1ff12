import { HttpHeaders } from '@angular/common/http';
import { Injectable, computed, inject } from '@angular/core';
import { AuthError, AuthService, type Reply } from 'ngx-bearer';
import { TESTING_IDENTITY, tokensOf } from './testing-identity';

/** The real service, but for the commands that would need a server. */
@Injectable()
export class TestingAuthService extends AuthService {
  readonly #identity = inject(TESTING_IDENTITY);
  readonly #token = (this as AuthService).accessToken;
  #replacements = 0;

  override readonly accessToken = computed(() =>
    this.#identity().accessToken === null ? null : this.#token(),
  );

  /** The errors for the next `login` and `updateWith` to reject with. */
  loginFailure?: AuthError;
  updateFailure?: AuthError;

  /** Whether the session that is ending locks the page. */
  isLocking = false;

  constructor() {
    super();

    const { user } = this.#identity();
    // With no profile to load and no store to wait for, both take effect at once.
    void (user === null ? this.logout() : this.signIn());
  }

  override async login(): Promise<void> {
    const failure = this.loginFailure;
    this.loginFailure = undefined;
    if (failure) throw failure;
    await this.signIn();
  }

  override async loginWith(): Promise<Reply> {
    await this.login();
    return emptyReply();
  }

  override async updateWith(): Promise<Reply> {
    await this.refresh();
    const failure = this.updateFailure;
    this.updateFailure = undefined;
    if (failure) throw failure;
    return emptyReply();
  }

  override async refresh(): Promise<void> {
    if (!this.isAuthenticated()) throw new AuthError('no-session');
  }

  override async getAccessToken(options?: { refused?: string }): Promise<string | null> {
    const token = this.accessToken();
    if (token && token === options?.refused) {
      await this.setSession({ accessToken: `test-token-${++this.#replacements + 1}` });
    }
    return this.accessToken();
  }

  signIn(): Promise<void> {
    return this.setSession(tokensOf(this.#identity()));
  }

  expire(): void {
    // On a locked page, only a logout ends what is left.
    void this.signOut(this.isLocked() ? 'logout' : 'expired');
  }

  lock(): void {
    if (this.isLocked()) return;
    this.isLocking = true;
    this.expire();
    this.isLocking = false;
  }
}

function emptyReply(): Reply {
  return { status: 200, url: null, headers: new HttpHeaders(), body: null };
}
