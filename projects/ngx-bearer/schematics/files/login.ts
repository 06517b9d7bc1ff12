import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  afterRenderEffect,
  computed,
  inject,
  linkedSignal,
  viewChild,
} from '@angular/core';
import { AuthService, injectLogin } from 'ngx-bearer';

/** After a sign-in, guestGuard takes the user on to the page that they asked for. */
@Component({
  selector: 'app-login',
  styles: 'input { display: block; margin-bottom: 1em; } button + button { margin-left: 0.5em; }',
  template: `
    <h1>Sign in</h1>
    <form #form method="post" (submit)="$event.preventDefault(); send(form)">
      @if (isSignedIn()) {
        <p #first tabindex="-1">Signing you in…</p>
      } @else if (!kind()) {
        <label for="username">Username</label>
        <input #first id="username" autocomplete="username" autocapitalize="none" required />
        <label for="password">Password</label>
        <input id="password" type="password" autocomplete="current-password" required />
        <button type="submit" [attr.aria-disabled]="login.busy()">Sign in</button>
      } @else if (login.step()?.answer) {
        <label for="code">{{ label() }}</label>
        <input #first id="code" autocomplete="one-time-code" autocapitalize="none" required />
        <button type="submit" [attr.aria-disabled]="login.busy()">Continue</button>
      } @else {
        <p #first tabindex="-1">Open the link that we have mailed you, then sign in again.</p>
      }
      @if (kind() === 'totp') {
        <button type="button" (click)="recovery.set(!recovery())">
          Use {{ recovery() ? 'the app' : 'a recovery code' }}
        </button>
      }
      @if (kind()) {
        <button type="button" (click)="login.cancel()">Back</button>
      }
    </form>
    <p role="alert">{{ failure() }}</p>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Login {
  protected readonly login = injectLogin();
  private readonly auth = inject(AuthService);
  /** The next page may take a while to load. */
  protected readonly isSignedIn = computed(
    () => this.auth.isAuthenticated() && !this.auth.isLocked(),
  );
  private readonly first = viewChild<ElementRef<HTMLInputElement>>('first');
  protected readonly kind = computed(() => this.login.step()?.kind);
  protected readonly recovery = linkedSignal({ source: this.kind, computation: () => false });

  protected readonly label = computed(() => {
    if (this.recovery()) return 'Recovery code';
    return this.kind() === 'totp' ? 'Code from your authenticator app' : 'Code from the mail';
  });
  protected readonly failure = computed(() => {
    const error = this.login.error();
    if (error?.reply?.status === 429) return error.serverMessage ?? 'Too many tries. Try later.';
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

  protected send(form: HTMLFormElement): void {
    const [text, password] = Array.from(form.querySelectorAll('input'), ({ value }) => value);
    if (!this.kind()) void this.login.submit({ username: text, password });
    else void this.login.answer(this.recovery() ? { recoveryCode: text } : { code: text });
  }
}
