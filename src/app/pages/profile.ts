import { JsonPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { AuthService, HasRole } from 'ngx-bearer';
import { ApiList } from '../api-list';
import { OFFERS } from '../offers';

@Component({
  selector: 'app-profile',
  imports: [ApiList, HasRole, JsonPipe, RouterLink],
  template: `
    <h1>Profile</h1>
    <dl class="card facts">
      <dt>User</dt>
      <dd>
        @if (auth.user()?.username; as username) {
          {{ username }}
        } @else {
          <code>{{ auth.user() | json }}</code>
        }
      </dd>
      <dt>Roles</dt>
      <dd>
        {{ auth.roles().join(', ') || (offers.roles.length ? 'none' : 'This backend has none.') }}
      </dd>
      <dt>Permissions</dt>
      <dd>{{ auth.permissions().join(', ') || 'none' }}</dd>
    </dl>
    <p *hasRole="'admin'"><a routerLink="/admin">Manage the accounts</a></p>
    <app-api-list heading="Your notes" url="api/notes" />
    @if (offers.accounts) {
      <p class="buttons">
        <a class="button" routerLink="/account/change-password">Change your password</a>
        <a class="button" routerLink="/account/security">Authenticator app and passkeys</a>
      </p>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Profile {
  protected readonly auth = inject(AuthService);
  protected readonly offers = inject(OFFERS);
}
