import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { DEVTOOLS } from './devtools';
import { formatTime } from './format';

@Component({
  selector: 'bearer-timeline-card',
  template: `
    <div class="row">
      <h2>Timeline of all tabs</h2>
      <button type="button" (click)="history.clear()">Clear</button>
    </div>
    <p class="muted" data-testid="last-refresh">
      This is tab {{ history.tab }}. {{ lastRefresh() }}
    </p>
    @if (history.rows().length) {
      <ol class="timeline" tabindex="0" aria-label="Timeline, newest first">
        @for (row of history.rows(); track row.id) {
          <li [class]="row.kind">
            <time class="muted">{{ formatTime(row.at) }}</time>
            <span class="tab" [class.own]="row.tab === history.tab">{{ row.tab }}</span>
            <span class="title">{{ row.title }}</span>
            <span class="steps">
              @for (step of row.steps; track $index) {
                <span class="step" [class]="step"
                  >{{ step }}{{ $last && row.status ? ' ' + row.status : '' }}</span
                >
              }
            </span>
            @if (row.why) {
              <p class="why">{{ row.why }}</p>
            }
          </li>
        }
      </ol>
    } @else {
      <p class="muted">Nothing yet.</p>
    }
  `,
  host: { class: 'card' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TimelineCard {
  protected readonly history = inject(DEVTOOLS).history;
  protected readonly formatTime = formatTime;
  protected readonly lastRefresh = computed(() => {
    const tab = this.history.rows().find(({ steps }) => steps?.includes('refreshed'))?.tab;
    if (!tab) return '';
    return `The last refresh was made by ${tab === this.history.tab ? 'this tab' : `tab ${tab}`}.`;
  });
}
