import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  afterRenderEffect,
  computed,
  linkedSignal,
  viewChild,
} from '@angular/core';
import { injectLogin } from 'ngx-bearer';

/** After a sign-in, guestGuard takes the user on to the page that they asked for. */
@Component({
  selector: 'app-login',
  template: `
    <h1>Sign in</h1>
    @if (login.step(); as step) {
      @if (step.answer) {
        <form method="post" (submit)="$event.preventDefault(); answer(code.value)">
          <p>
            <label for="code">{{ label() }}</label><br />
            <input
              #code
              #first
              id="code"
              autocomplete="one-time-code"
              autocapitalize="none"
              required
            />
          </p>
          <button type="submit" [attr.aria-disabled]="login.busy()">Continue</button>
        </form>
      } @else {
        <p #first tabindex="-1">Open the link that we have mailed you, then sign in again.</p>
      }
      <p>
        @if (step.kind === 'totp') {
          <button type="button" (click)="recovery.set(!recovery())">
            Use {{ recovery() ? 'the app' : 'a recovery code' }}
          </button>
        }
        <button type="button" (click)="login.cancel()">Back</button>
      </p>
    } @else {
      <form
        method="post"
        (submit)="
          $event.preventDefault();
          login.submit({ username: username.value, password: password.value })
        "
      >
        <p>
          <label for="username">Username</label><br />
          <input
            #username
            #first
            id="username"
            autocomplete="username"
            autocapitalize="none"
            required
          />
        </p>
        <p>
          <label for="password">Password</label><br />
          <input #password id="password" type="password" autocomplete="current-password" required />
        </p>
        <button type="submit" [attr.aria-disabled]="login.busy()">Sign in</button>
      </form>
    }
    <p role="alert">{{ failure() }}</p>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  protected readonly login = injectLogin();
  private readonly first = viewChild<ElementRef<HTMLInputElement>>('first');
  private readonly kind = computed(() => this.login.step()?.kind);
  protected readonly recovery = linkedSignal({ source: this.kind, computation: () => false });

  protected readonly label = computed(() => {
    if (this.recovery()) return 'Recovery code';
    return this.kind() === 'totp' ? 'Code from your authenticator app' : 'Code from the mail';
  });
  protected readonly failure = computed(() => {
    const error = this.login.error();
    if (error?.reply?.status === 429)
      return error.serverMessage ?? 'Too many tries. Wait a moment.';
    if (error?.code === 'rejected') return error.serverMessage ?? 'Wrong username or password.';
    return error && 'Signing in is not possible right now. Try again in a moment.';
  });

  constructor() {
    afterRenderEffect(() => {
      // Each new question starts in its first field, which is empty.
      this.label();
      const field = this.first()?.nativeElement;
      if (field && this.kind()) field.value = '';
      field?.focus();
    });
  }

  protected answer(text: string): void {
    void this.login.answer(this.recovery() ? { recoveryCode: text } : { code: text });
  }
}
