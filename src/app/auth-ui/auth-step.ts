import {
  ChangeDetectionStrategy,
  Component,
  type Signal,
  computed,
  input,
  linkedSignal,
} from '@angular/core';
import { FormControl, FormGroup, Validators } from '@angular/forms';
import type { AuthError, StepState } from 'ngx-bearer';
import { AuthFailure } from './auth-failure';
import { AuthField } from './auth-field';
import { AuthForm } from './auth-form';

/** The part of injectPasskeys() that answers a step. */
interface PasskeyAnswer {
  isSupported: boolean;
  error: Signal<AuthError | null>;
  answer(form: StepState): Promise<boolean>;
}

/** Asks for what an open step wants, by any of this user's methods. Its content names the way out. */
@Component({
  selector: 'app-auth-step',
  imports: [AuthFailure, AuthField, AuthForm],
  template: `
    @for (shown of question(); track shown) {
      <app-auth-form [group]="shown.group" [state]="form()" (send)="send(shown.group)">
        @if (shown.method === 'password') {
          <app-auth-field field="password" type="password" purpose="current-password"
            >Password</app-auth-field
          >
        } @else if (shown.method === 'recovery-code') {
          <app-auth-field field="recoveryCode" purpose="off">Recovery code</app-auth-field>
        } @else {
          <app-auth-field field="code" purpose="one-time-code">
            @switch (shown.method) {
              @case ('totp') {
                Code from your authenticator app
              }
              @case ('phone-code') {
                Code from the text message
              }
              @default {
                Code from the mail
              }
            }
          </app-auth-field>
        }
        <span action>Continue</span>
      </app-auth-form>
    }
    @for (other of others(); track other) {
      <button type="button" (click)="use(other)">
        @switch (other) {
          @case ('passkey') {
            Use a passkey
          }
          @case ('password') {
            Use your password
          }
          @case ('recovery-code') {
            Use a recovery code
          }
          @case ('totp') {
            Use the app
          }
          @default {
            Use a code
          }
        }
      </button>
    } @empty {
      @if (!method()) {
        <p>This step can't be done in this browser.</p>
      }
    }
    @if (!method()) {
      <app-auth-failure [error]="passkeys()?.error() ?? form().error()" />
    }
    <button type="button" (click)="form().cancel()"><ng-content>Back</ng-content></button>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthStep {
  readonly form = input.required<StepState>();
  readonly passkeys = input<PasskeyAnswer>();

  private readonly kind = computed(() => this.form().step()?.kind);
  private readonly methods = computed(
    () => {
      const { kind, methods } = this.form().step() ?? {};
      const usual = kind === 'totp' ? ['totp', 'recovery-code'] : ['email-code'];
      const all = methods ?? (kind === 'confirm' ? ['password'] : usual);
      return all.filter((method) => method !== 'passkey' || this.passkeys()?.isSupported);
    },
    { equal: (a, b) => `${a}` === `${b}` },
  );
  /** What is typed, if anything is. */
  protected readonly method = linkedSignal(() => {
    const methods = this.methods();
    const isPasskeyFirst = this.kind() === 'passkey' && methods.includes('passkey');
    return isPasskeyFirst ? undefined : methods.find((method) => method !== 'passkey');
  });
  protected readonly others = computed(() =>
    this.methods().filter((each) => each !== this.method()),
  );

  /** A list of one, so that each method gets a new form, which is empty and takes the focus. */
  protected readonly question = computed(() => {
    const method = this.method();
    const field = { password: 'password', 'recovery-code': 'recoveryCode' }[method ?? ''] ?? 'code';
    const group = new FormGroup({ [field]: new FormControl('', Validators.required) });
    return method ? [{ method, group }] : [];
  });

  protected use(method: string): void {
    this.method.set(method === 'passkey' ? undefined : method);
    if (method === 'passkey') void this.passkeys()?.answer(this.form());
  }

  protected send(group: FormGroup): void {
    void this.form().answer(group.getRawValue());
  }
}
