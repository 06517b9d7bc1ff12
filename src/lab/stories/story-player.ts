import { Injectable, inject, signal } from '@angular/core';
import { BACKEND, chooseBackend } from '../chosen-backend';
import { Stage } from './stage';
import { STORIES, type Story } from './stories';

/** The story to go on with, after the reload that a switch of backend takes. */
const NEXT_KEY = 'ngx-bearer-demo:story';

/** Plays one story at a time. */
@Injectable({ providedIn: 'root' })
export class StoryPlayer {
  private readonly backend = inject(BACKEND);
  private readonly stage = inject(Stage);

  readonly story = signal<Story | undefined>(undefined);
  readonly lines = this.stage.lines.asReadonly();
  /** Empty while it plays. */
  readonly result = signal('');

  constructor() {
    const next = STORIES.find(({ title }) => title === sessionStorage.getItem(NEXT_KEY));
    sessionStorage.removeItem(NEXT_KEY);
    if (next) queueMicrotask(() => this.play(next));
  }

  isPlaying(): boolean {
    return !!this.story() && !this.result();
  }

  async play(story: Story): Promise<void> {
    if (this.isPlaying()) return;
    if (story.backend !== this.backend.name) {
      sessionStorage.setItem(NEXT_KEY, story.title);
      return chooseBackend(story.backend);
    }
    this.story.set(story);
    this.result.set('');
    try {
      await this.stage.clear();
      this.backend.drafts.reset();
      this.result.set(await story.play(this.stage));
    } catch {
      this.result.set('The story was interrupted. Play it again from Home.');
    }
  }
}
