import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { AuthService } from 'ngx-bearer';
import { describeFailure } from '../describe-failure';

@Component({
  selector: 'app-sign-up',
  imports: [FormsModule],
  template: `
    <h1>Create an account</h1>
    <form class="card login" #form="ngForm" ngNativeValidate (ngSubmit)="submit(form.value)">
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
      @if (failure()) {
        <p class="error" role="alert">{{ failure() }}</p>
      }
      <button class="primary" type="submit">Sign up</button>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignUp {
  private readonly auth = inject(AuthService);
  protected readonly failure = signal('');

  protected async submit(body: object): Promise<void> {
    this.failure.set('');
    try {
      await this.auth.loginWith({ url: '/auth/sign_up', body });
    } catch (error) {
      this.failure.set(describeFailure(error));
    }
  }
}
