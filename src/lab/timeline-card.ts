import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Timeline } from './timeline';

@Component({
  selector: 'app-timeline-card',
  imports: [DatePipe],
  template: `
    <div class="row">
      <h3>Requests in all tabs</h3>
      <button type="button" (click)="timeline.entries.set([])">Clear</button>
    </div>
    <p class="muted" data-testid="last-refresh">
      This is tab {{ timeline.tab }}. {{ lastRefresh() }}
    </p>
    @if (timeline.entries().length) {
      <ol class="timeline" tabindex="0" aria-label="Requests, newest first">
        @for (entry of timeline.entries(); track entry.id) {
          <li>
            <time class="muted">{{ entry.at | date: 'HH:mm:ss' }}</time>
            <span class="tab" [class.own]="entry.tab === timeline.tab">{{ entry.tab }}</span>
            <code>{{ entry.label }}</code>
            <span class="steps">
              @for (step of entry.steps; track $index) {
                <span class="step" [class]="step"
                  >{{ step }}{{ $last && entry.status ? ' ' + entry.status : '' }}</span
                >
              }
            </span>
          </li>
        }
      </ol>
    } @else {
      <p class="muted">No requests yet.</p>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TimelineCard {
  protected readonly timeline = inject(Timeline);
  protected readonly lastRefresh = computed(() => {
    const tab = this.timeline.entries().find(({ steps }) => steps.includes('refreshed'))?.tab;
    return tab
      ? `The last refresh was made by ${tab === this.timeline.tab ? 'this tab' : `tab ${tab}`}.`
      : '';
  });
}
