import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { AuthService } from 'ngx-bearer';
import { injectAccount } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';

/** The user stays signed in. */
@Component({
  selector: 'app-change-password',
  imports: [AUTH_UI],
  template: `
    <app-auth-card>
      <h1>Change your password</h1>
      @if (account.outcome()) {
        <app-auth-notice>Your password is changed.</app-auth-notice>
        <a class="auth-button auth-primary" routerLink="/">Continue</a>
      } @else {
        <app-auth-form
          [group]="form"
          [state]="account"
          (send)="account.changePassword(form.getRawValue())"
        >
          <!-- Tells a password manager whose password this is. -->
          <input hidden autocomplete="username" [value]="auth.user()?.username ?? ''" />
          <app-auth-field field="currentPassword" type="password" purpose="current-password"
            >Current password</app-auth-field
          >
          <app-auth-field field="password" type="password" purpose="new-password"
            >New password</app-auth-field
          >
          <span action>Change the password</span>
        </app-auth-form>
      }
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class ChangePassword {
  protected readonly auth = inject<AuthService<{ username?: string }>>(AuthService);
  protected readonly account = injectAccount();
  protected readonly form = inject(NonNullableFormBuilder).group({
    currentPassword: ['', Validators.required],
    password: ['', Validators.required],
  });
}
