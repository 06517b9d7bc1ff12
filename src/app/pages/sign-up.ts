import { ChangeDetectionStrategy, Component } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectLogin } from 'ngx-bearer';
import { describeFailure } from '../describe-failure';

@Component({
  selector: 'app-sign-up',
  imports: [FormsModule],
  template: `
    <h1>Create an account</h1>
    <form
      class="card login"
      #form="ngForm"
      ngNativeValidate
      (ngSubmit)="signUp.submitWith({ url: '/auth/sign_up', body: form.value })"
    >
      <label for="username">Username</label>
      <input id="username" name="username" ngModel required autocomplete="username" />
      <label for="password">Password</label>
      <input
        id="password"
        name="password"
        type="password"
        ngModel
        required
        autocomplete="new-password"
      />
      @if (signUp.error(); as error) {
        <p class="error" role="alert">{{ describeFailure(error) }}</p>
      }
      <button class="primary" type="submit" [attr.aria-disabled]="signUp.busy()">Sign up</button>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignUp {
  protected readonly signUp = injectLogin();
  protected readonly describeFailure = describeFailure;
}
