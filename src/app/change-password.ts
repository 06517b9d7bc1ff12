import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormsModule, type NgForm } from '@angular/forms';
import { AuthError, AuthService } from 'ngx-bearer';
import { describeFailure } from './describe-failure';

@Component({
  selector: 'app-change-password',
  imports: [FormsModule],
  template: `
    <details class="card">
      <summary>Change your password</summary>
      <form
        class="login"
        #form="ngForm"
        ngNativeValidate
        (ngSubmit)="submit(form)"
        (input)="outcome.set('')"
      >
        <!-- Tells a password manager whose password this is. -->
        <input hidden autocomplete="username" [value]="auth.userId()" />
        <label for="current">Current</label>
        <input
          id="current"
          name="current_password"
          type="password"
          ngModel
          required
          autocomplete="current-password"
        />
        <label for="new">New</label>
        <input
          id="new"
          name="new_password"
          type="password"
          ngModel
          required
          autocomplete="new-password"
        />
        <button class="primary" type="submit" [attr.aria-disabled]="busy()">Change</button>
        <p role="status">{{ outcome() }}</p>
      </form>
    </details>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ChangePassword {
  protected readonly auth = inject(AuthService);
  protected readonly busy = signal(false);
  protected readonly outcome = signal('');

  protected async submit(form: NgForm): Promise<void> {
    if (this.busy()) return;
    this.busy.set(true);
    this.outcome.set('');
    try {
      // The server revokes the old tokens and answers with new ones.
      await this.auth.updateWith({ url: '/auth/change_password', body: form.value });
      form.resetForm();
      this.outcome.set('Your password is changed, and you are still signed in.');
    } catch (error) {
      const isMistyped =
        error instanceof AuthError && error.reply?.body?.code === 'invalid_credentials';
      this.outcome.set(isMistyped ? 'The current password is wrong.' : describeFailure(error));
    } finally {
      this.busy.set(false);
    }
  }
}
