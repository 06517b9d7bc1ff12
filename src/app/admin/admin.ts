import { ChangeDetectionStrategy, Component } from '@angular/core';
import { ApiList } from '../api-list';

@Component({
  selector: 'app-admin',
  imports: [ApiList],
  template: `
    <h1>Admin</h1>
    <p class="lead">The code of this area is fetched only for the role <code>admin</code>.</p>
    <app-api-list heading="Accounts" url="api/users" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class Admin {}
