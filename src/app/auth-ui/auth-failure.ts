import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { AuthError } from 'ngx-bearer';

/** Says why a call has failed. Its content words a refusal that the server has left unworded. */
@Component({
  selector: 'app-auth-failure',
  host: { role: 'alert', class: 'auth-error' },
  template: `
    @if (error(); as error) {
      @switch (error.reason) {
        @case ('wrong-password') {
          <span>Wrong email or password.</span>
        }
        @case ('wrong-code') {
          <span>That code is not right.</span>
        }
        @case ('step-lapsed') {
          <span>That took too long, or too many tries. Sign in again.</span>
        }
        @case ('step-required') {
          <span>This needs one more step. Sign in with your password.</span>
        }
        @case ('locked-out') {
          <span>This account is locked. Try again later.</span>
        }
        @case ('not-confirmed') {
          <span>Confirm your email address first.</span>
        }
        @case ('already-registered') {
          <span>This device already has a passkey for your account.</span>
        }
        @case ('passkey-failed') {
          <span>The passkey did not work on this device.</span>
        }
        @default {
          @let isTooOften = error.reply?.status === 429;
          @if (error.serverMessage && (error.code === 'rejected' || isTooOften)) {
            <span>{{ error.serverMessage }}</span>
          } @else if (isTooOften) {
            <span>Too many tries. Try later.</span>
          } @else if (error.code === 'rejected') {
            <span><ng-content>That was not accepted.</ng-content></span>
          } @else if (error.code === 'no-session') {
            <span>Sign in first.</span>
          } @else {
            <span>This is not possible right now. Try again in a moment.</span>
          }
        }
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthFailure {
  readonly error = input<AuthError | null>(null);
}
