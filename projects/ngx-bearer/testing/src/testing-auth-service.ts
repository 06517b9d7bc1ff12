import { HttpHeaders } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { AuthError, AuthService, type Reply } from 'ngx-bearer';
import { TESTING_IDENTITY, TEST_TOKENS } from './testing-identity';

/** The real service, but for the commands that would need a server. */
@Injectable()
export class TestingAuthService extends AuthService {
  /** The errors for the next `login` and `updateWith` to reject with. */
  loginFailure?: AuthError;
  updateFailure?: AuthError;

  /** Whether the session that is ending locks the page. */
  isLocking = false;

  constructor() {
    super();
    const { user } = inject(TESTING_IDENTITY)();
    // With no profile to load and no store to wait for, both take effect at once.
    void (user === null ? this.logout() : this.setSession(TEST_TOKENS));
  }

  override async login(): Promise<void> {
    const failure = this.loginFailure;
    this.loginFailure = undefined;
    if (failure) throw failure;
    await this.setSession(TEST_TOKENS);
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
