import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { ExternalLogin } from 'ngx-bearer';
import { describeFailure } from '../describe-failure';
import { OFFERS } from '../offers';
import { SignInForm } from '../sign-in-form';

/** After a sign-in, `guestGuard` takes the user on to the page that they asked for. */
@Component({
  selector: 'app-login',
  imports: [RouterLink, SignInForm],
  template: `
    <h1>Sign in</h1>
    <app-sign-in-form #signIn />
    @if (!signIn.submitted() && external.error(); as error) {
      <p class="error" role="alert">{{ describeFailure(error) }}</p>
    }
    @if (offers.accounts) {
      <div class="buttons">
        <button type="button" (click)="useProvider(signIn)">Use the mock provider</button>
        <a class="button" routerLink="/sign-up" queryParamsHandling="preserve">Create an account</a>
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  protected readonly external = inject(ExternalLogin);
  protected readonly offers = inject(OFFERS);
  protected readonly describeFailure = describeFailure;

  protected useProvider({ form, submitted }: SignInForm): void {
    submitted.set(false);
    // A failure shows through `error`.
    this.external.start('mock', { remember: form.value.remember }).catch(() => undefined);
  }
}
