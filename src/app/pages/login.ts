import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink } from '@angular/router';
import { SignInForm } from '../sign-in-form';

/** After a sign-in, `guestGuard` takes the user on to the page that they asked for. */
@Component({
  selector: 'app-login',
  imports: [RouterLink, SignInForm],
  template: `
    <h1>Sign in</h1>
    <app-sign-in-form />
    <a routerLink="/sign-up" queryParamsHandling="preserve">Create an account</a>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {}
