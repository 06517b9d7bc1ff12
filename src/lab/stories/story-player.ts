import { Injectable, inject, signal } from '@angular/core';
import { BACKEND, chooseBackend } from '../chosen-backend';
import { Stage } from './stage';
import { STORIES, type Story } from './stories';

/** The story to go on with, after the reload that a switch of backend takes. */
const NEXT_KEY = 'ngx-bearer-demo:story';

/** Set while a story plays, so that the page after a reload tidies up. */
const PLAYING_KEY = 'ngx-bearer-demo:playing';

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
    else if (sessionStorage.getItem(PLAYING_KEY)) void this.tidy();

    // The visitor takes over by a control of the app or the lab, or by Back.
    addEventListener('popstate', () => this.stage.interrupt());
    addEventListener(
      'click',
      ({ target }) => {
        const control = (target as Element).closest('a, button, input, select');
        if (control && !control.closest('.stories')) this.stage.interrupt();
      },
      true,
    );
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
    sessionStorage.setItem(PLAYING_KEY, story.title);
    const result = await this.run(story).catch(
      () => 'The story was interrupted. Play it again from Home.',
    );
    await this.tidy();
    this.result.set(result);
  }

  private async run(story: Story): Promise<string> {
    await this.stage.clear();
    const result = await story.play(this.stage);
    this.stage.goOn();
    return result;
  }

  private async tidy(): Promise<void> {
    await this.stage.tidy();
    sessionStorage.removeItem(PLAYING_KEY);
  }
}
