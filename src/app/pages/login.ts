import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { ExternalLogin } from 'ngx-bearer';
import { AUTH_UI } from '../auth-ui';
import { OFFERS } from '../offers';
import { SignInForm } from '../sign-in-form';

/** After a sign-in, `guestGuard` takes the user on to the page that they asked for. */
@Component({
  selector: 'app-login',
  imports: [AUTH_UI, SignInForm],
  template: `
    <app-auth-card>
      <h1>Sign in</h1>
      @if (isAboutProvider() && external.error(); as error) {
        <app-auth-failure [error]="error" />
      }
      <app-sign-in-form #signIn (tried)="isAboutProvider.set(false)">
        @if (offers.accounts) {
          <button type="button" (click)="useProvider(signIn)">Use the mock provider</button>
          <p class="auth-links">
            <a routerLink="/account/forgot-password" queryParamsHandling="preserve"
              >Forgot your password?</a
            >
            <a routerLink="/account/sign-up" queryParamsHandling="preserve">Sign up</a>
          </p>
        }
      </app-sign-in-form>
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  protected readonly external = inject(ExternalLogin);
  protected readonly offers = inject(OFFERS);
  /** The provider's error gives way to a later try by other means. */
  protected readonly isAboutProvider = signal(true);

  protected useProvider(form: SignInForm): void {
    // A failure shows through `error`.
    this.external.start('mock', form.takeOptions()).catch(() => undefined);
    this.isAboutProvider.set(true);
  }
}
