import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { App } from '../app/app';
import { OFFERS } from '../app/offers';
import { AuthenticatorCard } from './authenticator-card';
import { BackendCard } from './backend-card';
import { ControlsCard } from './controls-card';
import { MailboxCard } from './mailbox-card';
import { StoryPanel } from './stories/story-panel';

/** The ordinary app, and beside it the lab. */
@Component({
  selector: 'app-workbench',
  imports: [App, AuthenticatorCard, BackendCard, ControlsCard, MailboxCard, StoryPanel],
  template: `
    <div>
      <app-story-panel />
      <app-root />
    </div>
    <aside class="lab" aria-labelledby="lab-heading">
      <h2 id="lab-heading">Lab</h2>
      <app-backend-card class="card" />
      <app-controls-card class="card" />
      @if (offers.accounts) {
        <app-mailbox-card class="card" />
        <app-authenticator-card class="card" />
      }
      <div id="devtools"></div>
    </aside>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Workbench {
  protected readonly offers = inject(OFFERS);
}
