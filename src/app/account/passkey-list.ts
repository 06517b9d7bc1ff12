import { ChangeDetectionStrategy, Component, afterNextRender, inject } from '@angular/core';
import { NonNullableFormBuilder, Validators } from '@angular/forms';
import { injectPasskeys } from 'ngx-bearer/passkeys';
import { AUTH_UI } from '../auth-ui';
import type { AuthForm } from '../auth-ui/auth-form';
import { passkeyContract } from './passkey-contract';

/** Lists, adds and removes the user's passkeys. */
@Component({
  selector: 'app-passkey-list',
  imports: [AUTH_UI],
  template: `
    <section>
      <h2>Passkeys</h2>
      @for (passkey of passkeys.list(); track passkey.id) {
        <p class="auth-row">
          <span>{{ passkey.name }}</span>
          <button type="button" (click)="passkeys.remove(passkey.id)">
            Remove<span class="auth-unseen"> {{ passkey.name }}</span>
          </button>
        </p>
      } @empty {
        <p class="auth-hint">A passkey signs you in with your fingerprint, face or screen lock.</p>
      }
      @if (passkeys.error(); as error) {
        <app-auth-failure [error]="error" />
      }
      @if (adding.isSupported) {
        <app-auth-form
          #shown
          [group]="form"
          [state]="adding"
          [takesFocus]="false"
          (send)="add(shown)"
        >
          <app-auth-field field="name" purpose="off">Name of a new passkey</app-auth-field>
          <span action>Add a passkey</span>
        </app-auth-form>
      }
    </section>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PasskeyList {
  protected readonly passkeys = injectPasskeys(passkeyContract);
  protected readonly adding = injectPasskeys(passkeyContract);
  protected readonly form = inject(NonNullableFormBuilder).group({
    name: ['', Validators.required],
  });

  constructor() {
    afterNextRender(() => void this.passkeys.load());
  }

  protected async add(form: AuthForm): Promise<void> {
    if (!(await this.adding.add(this.form.getRawValue()))) return;
    form.clear();
    await this.passkeys.load();
  }
}
