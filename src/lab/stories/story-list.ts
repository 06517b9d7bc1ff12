import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { STORIES } from './stories';
import { StoryPlayer } from './story-player';

@Component({
  selector: 'app-story-list',
  template: `
    <ul class="card stories">
      @for (story of stories; track story.title) {
        <li>
          <div>
            <h2>{{ story.title }}</h2>
            <span class="muted">{{ story.summary }}</span>
          </div>
          <button
            type="button"
            [class.primary]="$first"
            [attr.aria-label]="'Play: ' + story.title"
            [attr.aria-disabled]="player.isPlaying()"
            (click)="player.play(story)"
          >
            Play
          </button>
        </li>
      }
    </ul>
    <p class="muted">A story starts by resetting its mock server.</p>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StoryList {
  protected readonly stories = STORIES;
  protected readonly player = inject(StoryPlayer);
}
