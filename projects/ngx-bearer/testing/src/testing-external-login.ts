import { Injectable, signal } from '@angular/core';
import type { AuthError, ExternalLogin, SignInOptions } from 'ngx-bearer';

/** An external login that was started in a test. */
export interface StartedExternalLogin extends SignInOptions {
  provider: string;
  returnUrl?: string;
}

/** Notes each start, and leaves the page where it is. */
@Injectable()
export class TestingExternalLogin implements ExternalLogin {
  readonly error = signal<AuthError | null>(null);
  readonly started: StartedExternalLogin[] = [];

  async start(provider: string, options?: Omit<StartedExternalLogin, 'provider'>): Promise<void> {
    this.error.set(null);
    this.started.push({ provider, ...options });
  }
}
