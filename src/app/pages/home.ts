import { ChangeDetectionStrategy, Component } from '@angular/core';
import { ApiList } from '../api-list';

@Component({
  selector: 'app-home',
  imports: [ApiList],
  template: `
    <h1>Token sign-in that holds</h1>
    <p class="lead">
      This is an ordinary Angular app with two lines of set-up. Sign in, then use the lab to expire
      its token, take its server down or open more tabs.
    </p>
    <app-api-list heading="Public news" url="api/news" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Home {}
