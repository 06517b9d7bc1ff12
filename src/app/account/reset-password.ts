import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { injectAccount } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';

/** The mailed link opens this page, and resetPassword() sends its values. */
@Component({
  selector: 'app-reset-password',
  imports: [AUTH_UI],
  template: `
    <app-auth-card>
      <h1>Choose a new password</h1>
      @if (account.outcome()) {
        <app-auth-notice>Your password is changed.</app-auth-notice>
        <a class="auth-button auth-primary" routerLink="/login">Continue</a>
      } @else if (isLinkBad()) {
        <app-auth-notice>This link is spent, cut off or too old.</app-auth-notice>
        <a class="auth-button auth-primary" routerLink="../forgot-password">Get a new link</a>
      } @else {
        <app-auth-form
          [group]="form"
          [state]="account"
          (send)="account.resetPassword(form.getRawValue())"
        >
          <app-auth-field field="password" type="password" purpose="new-password"
            >New password</app-auth-field
          >
          <span action>Save the password</span>
        </app-auth-form>
      }
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class ResetPassword {
  protected readonly account = injectAccount();
  protected readonly form = inject(NonNullableFormBuilder).group({
    password: ['', Validators.required],
  });
  /** The server has refused something other than the password. */
  protected readonly isLinkBad = computed(
    () => this.account.error()?.code === 'rejected' && !this.account.fieldErrors()['password'],
  );
}
