import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { AuthService } from 'ngx-bearer';
import { describeFailure } from './describe-failure';

@Component({
  selector: 'app-sign-in-form',
  imports: [ReactiveFormsModule],
  templateUrl: './sign-in-form.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignInForm {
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
      await this.auth.login(credentials, { remember });
    } catch (error) {
      this.failure.set(describeFailure(error));
    } finally {
      this.busy.set(false);
    }
  }
}
