import {
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  afterRenderEffect,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { injectLogin } from 'ngx-bearer';
import { describeFailure } from './describe-failure';

@Component({
  selector: 'app-sign-in-form',
  imports: [ReactiveFormsModule],
  templateUrl: './sign-in-form.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SignInForm {
  readonly form = inject(NonNullableFormBuilder).group({
    username: ['', Validators.required],
    password: ['', Validators.required],
    remember: true,
  });
  readonly submitted = signal(false);

  protected readonly login = injectLogin();
  protected readonly accounts = ['admin', 'editor', 'viewer'];
  protected readonly describeFailure = describeFailure;
  private readonly code = viewChild<ElementRef<HTMLElement>>('code');

  constructor() {
    afterRenderEffect(() => this.code()?.nativeElement.focus());
  }

  protected lacks(field: 'username' | 'password'): boolean {
    return this.submitted() && this.form.controls[field].invalid;
  }

  protected fill(account: string): void {
    this.form.patchValue({ username: account, password: account });
  }

  protected submit(): void {
    this.submitted.set(true);
    const { remember, ...credentials } = this.form.getRawValue();
    if (this.form.valid) void this.login.submit(credentials, { remember });
    else this.login.cancel();
  }
}
