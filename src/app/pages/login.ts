import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { AuthError, AuthService } from 'ngx-bearer';

@Component({
  selector: 'app-login',
  imports: [ReactiveFormsModule],
  templateUrl: './login.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  private readonly auth = inject(AuthService);

  protected readonly accounts = ['admin', 'editor', 'viewer'];
  protected readonly form = inject(NonNullableFormBuilder).group({
    username: ['', Validators.required],
    password: ['', Validators.required],
    remember: true,
  });
  protected readonly submitted = signal(false);
  protected readonly busy = signal(false);
  protected readonly failure = signal('');

  protected lacks(field: 'username' | 'password'): boolean {
    return this.submitted() && this.form.controls[field].invalid;
  }

  protected fill(account: string): void {
    this.form.patchValue({ username: account, password: account });
  }

  protected async submit(): Promise<void> {
    this.submitted.set(true);
    this.failure.set('');
    if (this.form.invalid || this.busy()) return;

    const { remember, ...credentials } = this.form.getRawValue();
    this.busy.set(true);
    try {
      // `guestGuard` then takes the user on to the page that they asked for.
      await this.auth.login(credentials, { remember });
    } catch (error) {
      const refused = error instanceof AuthError && error.code === 'rejected';
      this.failure.set(
        refused
          ? (error.serverMessage ?? 'The server refused the sign-in.')
          : 'The server can’t be reached. Try again in a moment.',
      );
    } finally {
      this.busy.set(false);
    }
  }
}
