import { ChangeDetectionStrategy, Component, inject, output } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { injectLogin } from 'ngx-bearer';
import { injectPasskeys } from 'ngx-bearer/passkeys';
import { passkeyContract } from './account/passkey-contract';
import { AUTH_UI } from './auth-ui';
import { OFFERS } from './offers';
import { noteRemembered, wasRemembered } from './remember-choice';

/** The form of the login page and of the lock's dialog. It stands in an app-auth-card. */
@Component({
  selector: 'app-sign-in-form',
  imports: [AUTH_UI, ReactiveFormsModule],
  templateUrl: './sign-in-form.html',
  styles: ':host { display: grid; gap: 1rem; }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignInForm {
  /** A sign-in begins. */
  readonly tried = output();
  protected readonly form = inject(NonNullableFormBuilder).group({
    username: ['', Validators.required],
    password: ['', Validators.required],
    remember: wasRemembered(),
  });
  protected readonly login = injectLogin();
  protected readonly passkeys = injectPasskeys(passkeyContract);
  protected readonly offers = inject(OFFERS);
  protected readonly accounts = ['admin', 'editor', 'viewer'];

  /** The options of a sign-in that begins now. */
  takeOptions(): { remember: boolean } {
    const { remember } = this.form.getRawValue();
    noteRemembered(remember);
    this.tried.emit();
    return { remember };
  }

  protected fill(account: string): void {
    this.form.patchValue({ username: account, password: account });
  }

  protected send(): void {
    const { username, password } = this.form.getRawValue();
    void this.login.submit({ username: username.trim(), password }, this.takeOptions());
  }
}
