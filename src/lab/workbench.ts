import { ChangeDetectionStrategy, Component } from '@angular/core';
import { App } from '../app/app';
import { BackendCard } from './backend-card';
import { ControlsCard } from './controls-card';
import { StoryPanel } from './stories/story-panel';

/** The ordinary app, and beside it the lab. */
@Component({
  selector: 'app-workbench',
  imports: [App, BackendCard, ControlsCard, StoryPanel],
  template: `
    <div>
      <app-story-panel />
      <app-root />
    </div>
    <aside class="lab" aria-labelledby="lab-heading">
      <h2 id="lab-heading">Lab</h2>
      <app-backend-card class="card" />
      <app-controls-card class="card" />
      <div id="devtools"></div>
    </aside>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Workbench {}
