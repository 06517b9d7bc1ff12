import { ChangeDetectionStrategy, Component, afterNextRender, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { injectTotp } from 'ngx-bearer/account';
import { AUTH_UI } from '../auth-ui';
import { QrCode } from './qr-code';
import { RecoveryCodes } from './recovery-codes';

/** Sets up an authenticator app, and turns it off. */
@Component({
  selector: 'app-authenticator',
  imports: [AUTH_UI, QrCode, RecoveryCodes],
  template: `
    <section>
      <h2>Authenticator app</h2>
      @if (totp.recoveryCodes(); as codes) {
        <app-recovery-codes [codes]="codes" />
      }
      @if (totp.secret(); as secret) {
        <p>Scan this with your app, or type the key into it.</p>
        <app-qr-code aria-label="QR code for your authenticator app" [text]="secret.uri" />
        <p>
          Key: <code>{{ secret.key }}</code>
        </p>
        <app-auth-form [group]="form" [state]="totp" (send)="confirm()">
          <app-auth-field field="code" purpose="one-time-code">Code from the app</app-auth-field>
          <span action>Turn it on</span>
        </app-auth-form>
      } @else {
        @if (totp.isOn()) {
          <p>It is on. Each sign-in asks for a code from your app.</p>
          <button type="button" (click)="totp.newRecoveryCodes()">Make new recovery codes</button>
          <button type="button" (click)="totp.turnOff()">Turn it off</button>
        } @else if (totp.isOn() === false || totp.error()) {
          <p class="auth-hint">With an app, each sign-in also asks for a code.</p>
          <button type="button" (click)="totp.begin()">Set up an app</button>
        }
        <app-auth-failure [error]="totp.error()" />
      }
    </section>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Authenticator {
  protected readonly totp = injectTotp();
  protected readonly form = inject(NonNullableFormBuilder).group({
    code: ['', Validators.required],
  });

  constructor() {
    afterNextRender(() => void this.totp.load());
  }

  protected async confirm(): Promise<void> {
    if (await this.totp.confirm(this.form.getRawValue())) this.form.reset();
  }
}
