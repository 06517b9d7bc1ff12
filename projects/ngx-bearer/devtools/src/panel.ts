import {
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  computed,
  inject,
  signal,
  viewChild,
} from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { DEVTOOLS } from './devtools';
import { SessionCard } from './session-card';
import { TimelineCard } from './timeline-card';
import { TokenCard } from './token-card';

/** The cards: in a container, or behind a button in the page's corner. */
@Component({
  selector: 'bearer-panel',
  imports: [SessionCard, TimelineCard, TokenCard],
  template: `
    <section aria-label="Auth devtools" [class.floating]="isFloating" [attr.data-corner]="corner">
      @if (isFloating) {
        <button
          #toggle
          type="button"
          class="toggle"
          [attr.aria-expanded]="isOpen()"
          (click)="setOpen(!isOpen())"
        >
          <span class="dot" [class]="status()"></span> Auth: {{ status() }}
        </button>
      }
      @if (isOpen()) {
        <div class="cards">
          <bearer-session-card [status]="status()" />
          <bearer-token-card />
          <bearer-timeline-card />
        </div>
      }
    </section>
  `,
  host: { '(keydown.escape)': 'close()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Panel {
  private readonly auth = inject(AuthService);
  private readonly memory = inject(DEVTOOLS).history.memory;
  private readonly toggle = viewChild<ElementRef<HTMLElement>>('toggle');

  protected readonly isFloating = !inject(DEVTOOLS).container;
  protected readonly corner = inject(DEVTOOLS).corner;
  protected readonly isOpen = signal(!this.isFloating || !!this.memory.read().isOpen);
  protected readonly status = computed(() =>
    this.auth.isLocked() ? 'locked' : this.auth.status(),
  );

  protected setOpen(isOpen: boolean): void {
    this.isOpen.set(isOpen);
    this.memory.write({ isOpen });
  }

  protected close(): void {
    if (!this.isFloating) return;
    this.setOpen(false);
    this.toggle()?.nativeElement.focus();
  }
}
