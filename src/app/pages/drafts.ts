import { ChangeDetectionStrategy, Component } from '@angular/core';
import { HasPermission } from 'ngx-bearer';
import { ApiList } from '../api-list';

@Component({
  selector: 'app-drafts',
  imports: [ApiList, HasPermission],
  template: `
    <h1>Drafts</h1>
    <p class="lead">This page needs the role <code>editor</code>.</p>
    <p *hasPermission="'users.manage'; else own">You may publish for any author.</p>
    <ng-template #own><p>You may publish your own drafts.</p></ng-template>
    <app-api-list heading="In progress" url="api/drafts" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Drafts {}
