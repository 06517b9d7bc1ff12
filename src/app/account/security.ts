import { ChangeDetectionStrategy, Component } from '@angular/core';
import { AUTH_UI } from '../auth-ui';
import { Authenticator } from './authenticator';
import { PasskeyList } from './passkey-list';

/** The ways in which the user proves who they are. */
@Component({
  selector: 'app-security',
  imports: [AUTH_UI, Authenticator, PasskeyList],
  template: `
    <app-auth-card>
      <h1>Security</h1>
      <a routerLink="../change-password">Change your password</a>
      <app-authenticator />
      <app-passkey-list />
    </app-auth-card>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class Security {}
