import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { totpCode } from 'ngx-bearer/msw';
import { map, of, switchMap, timer } from 'rxjs';

const BASE_32 = /^[A-Z2-7]{16,}$/;

/** Stands in for a phone. */
@Component({
  selector: 'app-authenticator-card',
  template: `
    <h3>Authenticator app</h3>
    <div class="row">
      <input
        #field
        aria-label="Key from the security page"
        placeholder="Paste the key from the security page"
        autocomplete="off"
        (input)="key.set(field.value)"
      />
      <code data-testid="totp-code">{{ code() }}</code>
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthenticatorCard {
  protected readonly key = signal('');
  protected readonly code = toSignal(
    toObservable(this.key).pipe(
      map((typed) => typed.replace(/\s/g, '').toUpperCase()),
      switchMap((key) =>
        BASE_32.test(key) ? timer(0, 1000).pipe(switchMap(() => totpCode(key))) : of(''),
      ),
    ),
  );
}
