import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { ActivatedRoute } from '@angular/router';
import { injectAccount } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';

/** The mailed link opens this page, and verifyEmail() sends its values. With ?resend, it offers a new link. */
@Component({
  selector: 'app-confirm-email',
  imports: [AUTH_UI],
  template: `
    <app-auth-card>
      <h1>Confirm your email address</h1>
      @if (account.outcome()) {
        <app-auth-notice>Thank you. Your address is confirmed.</app-auth-notice>
        <a class="auth-button auth-primary" routerLink="/login">Continue</a>
      } @else if (wantsNewLink || account.error()?.code === 'rejected') {
        @if (!wantsNewLink) {
          <p role="alert">This link is spent, cut off or too old.</p>
        }
        @if (resend.outcome()) {
          <app-auth-notice
            >If that address awaits its confirmation, we have mailed it a new link.</app-auth-notice
          >
        } @else {
          <app-auth-form
            [group]="form"
            [state]="resend"
            (send)="resend.resendVerification(form.getRawValue())"
          >
            <app-auth-field field="email" type="email" purpose="email"
              >Email address</app-auth-field
            >
            <span action>Mail me a new link</span>
          </app-auth-form>
        }
      } @else if (account.error()) {
        <app-auth-failure [error]="account.error()" />
        <button type="button" class="auth-primary" (click)="account.verifyEmail()">
          Try again
        </button>
      } @else {
        <p role="status">One moment…</p>
      }
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class ConfirmEmail {
  protected readonly account = injectAccount();
  protected readonly wantsNewLink = inject(ActivatedRoute).snapshot.queryParamMap.has('resend');
  protected readonly resend = injectAccount();
  protected readonly form = inject(NonNullableFormBuilder).group({
    email: ['', [Validators.required, Validators.email]],
  });

  constructor() {
    if (!this.wantsNewLink) void this.account.verifyEmail();
  }
}
