import { NgComponentOutlet } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  InjectionToken,
  type Type,
  inject,
} from '@angular/core';
import { ApiList } from '../api-list';

/** What the lab puts on the home page. */
export const HOME_CONTENT = new InjectionToken<Type<unknown>>('HomeContent');

@Component({
  selector: 'app-home',
  imports: [ApiList, NgComponentOutlet],
  template: `
    <h1>Sign-in that holds</h1>
    <p class="lead">
      This is an ordinary Angular app on a mock server. Play a story, and watch what it gets
      through.
    </p>
    <ng-container *ngComponentOutlet="content" />
    <app-api-list heading="Public news" url="api/news" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Home {
  protected readonly content = inject(HOME_CONTENT, { optional: true });
}
