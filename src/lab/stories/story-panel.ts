import {
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  afterRenderEffect,
  inject,
  viewChild,
} from '@angular/core';
import { Router } from '@angular/router';
import { StoryPlayer } from './story-player';

/** Tells the story that is playing. It stands above the app, since a story may leave Home. */
@Component({
  selector: 'app-story-panel',
  template: `
    @if (player.story(); as story) {
      <section #panel class="story" aria-labelledby="story-title" tabindex="-1">
        <div class="row">
          <h2 id="story-title">{{ story.title }}</h2>
          @if (player.result()) {
            <button type="button" (click)="close()">Back to the stories</button>
          }
        </div>
        <div>
          <p class="muted">
            On the backend <code>{{ story.backend }}</code>, {{ story.because }}.
          </p>
          <ol aria-live="polite">
            @for (line of player.lines(); track $index) {
              <li>{{ line }}</li>
            }
          </ol>
          <p class="result" role="status">{{ player.result() }}</p>
        </div>
        <pre>{{ story.code }}</pre>
      </section>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StoryPanel {
  protected readonly player = inject(StoryPlayer);
  private readonly router = inject(Router);
  private readonly panel = viewChild<ElementRef<HTMLElement>>('panel');

  constructor() {
    // At a story's start, and again at its end, since the app's forms take the focus in between.
    afterRenderEffect(() => {
      this.player.result();
      this.panel()?.nativeElement.focus();
    });
  }

  protected close(): void {
    this.player.story.set(undefined);
    void this.router.navigateByUrl('/');
  }
}
