import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { injectAccount } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';

/** If the server signs the new user in, guestGuard takes them on. */
@Component({
  selector: 'app-sign-up',
  imports: [AUTH_UI],
  template: `
    <app-auth-card>
      <h1>Sign up</h1>
      @if (account.outcome() === 'signed-in') {
        <app-auth-notice>Signing you in…</app-auth-notice>
      } @else if (account.outcome() === 'confirm-email') {
        <app-auth-notice>
          Check your mail. Open the link that we have sent to {{ form.value.email }}.
        </app-auth-notice>
        <a routerLink="../confirm-email" [queryParams]="{ resend: true }">No mail has come</a>
      } @else if (account.outcome()) {
        <app-auth-notice>Your account is ready.</app-auth-notice>
      } @else if (account.step()) {
        <app-auth-step [form]="account" />
      } @else {
        <app-auth-form [group]="form" [state]="account" (send)="account.signUp(form.getRawValue())">
          <app-auth-field field="username" purpose="username">Username</app-auth-field>
          <app-auth-field field="email" type="email" purpose="email">Email address</app-auth-field>
          <app-auth-field field="password" type="password" purpose="new-password"
            >Password</app-auth-field
          >
          <span action>Sign up</span>
        </app-auth-form>
      }
      <a routerLink="/login" queryParamsHandling="preserve">Sign in to your account</a>
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class SignUp {
  protected readonly account = injectAccount();
  protected readonly form = inject(NonNullableFormBuilder).group({
    username: ['', Validators.required],
    email: ['', [Validators.required, Validators.email]],
    password: ['', Validators.required],
  });
}
