import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { injectAccount } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';

/** It says the same whether or not the address is known. */
@Component({
  selector: 'app-forgot-password',
  imports: [AUTH_UI],
  template: `
    <app-auth-card>
      <h1>Forgot your password?</h1>
      @if (account.outcome()) {
        <app-auth-notice>
          If {{ form.value.email }} has an account, we have mailed it a link to choose a new
          password.
        </app-auth-notice>
      } @else {
        <p class="auth-hint">We will mail you a link to choose a new one.</p>
        <app-auth-form
          [group]="form"
          [state]="account"
          (send)="account.forgotPassword(form.getRawValue())"
        >
          <app-auth-field field="email" type="email" purpose="email">Email address</app-auth-field>
          <span action>Mail me a link</span>
        </app-auth-form>
      }
      <a routerLink="/login" queryParamsHandling="preserve">Back to the sign-in</a>
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class ForgotPassword {
  protected readonly account = injectAccount();
  protected readonly form = inject(NonNullableFormBuilder).group({
    email: ['', [Validators.required, Validators.email]],
  });
}
