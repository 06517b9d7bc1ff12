/** The page that `ng add` writes. It needs no forms package, and brings no styles. */
export const LOGIN_PAGE = `import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { AuthError, AuthService } from 'ngx-bearer';

@Component({
  selector: 'app-login',
  template: \`
    <h1>Sign in</h1>
    <form method="post" (submit)="$event.preventDefault(); submit(username.value, password.value)">
      <p>
        <label for="username">Username</label><br />
        <input #username id="username" autocomplete="username" autocapitalize="none" required />
      </p>
      <p>
        <label for="password">Password</label><br />
        <input #password id="password" type="password" autocomplete="current-password" required />
      </p>
      <p role="alert">{{ failure() }}</p>
      <button type="submit" [attr.aria-disabled]="busy()">Sign in</button>
    </form>
  \`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  private readonly auth = inject(AuthService);
  protected readonly busy = signal(false);
  protected readonly failure = signal('');

  protected async submit(username: string, password: string): Promise<void> {
    if (this.busy()) return;
    this.busy.set(true);
    this.failure.set('');
    try {
      // guestGuard then takes the user on to the page that they asked for.
      await this.auth.login({ username, password });
    } catch (error) {
      if (error instanceof AuthError && error.code === 'rejected') {
        this.failure.set(error.serverMessage ?? 'Wrong username or password.');
      } else {
        this.failure.set('Signing in is not possible right now. Try again in a moment.');
        console.error(String(error));
      }
    } finally {
      this.busy.set(false);
    }
  }
}
`;
