import { ChangeDetectionStrategy, Component, computed } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { injectIdleDeadline } from 'ngx-bearer';
import { interval } from 'rxjs';

/** Counts down to the idle time-out. Activity in any tab starts it again. */
@Component({
  selector: 'app-idle-countdown',
  template: `
    @if (left(); as left) {
      <p class="muted countdown">
        Without activity, your session ends in <span role="timer">{{ left }}</span>.
      </p>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class IdleCountdown {
  private readonly deadline = injectIdleDeadline();
  private readonly tick = toSignal(interval(1000));

  protected readonly left = computed(() => {
    this.tick();
    const deadline = this.deadline();
    return deadline && new Date(Math.max(deadline - Date.now(), 0)).toISOString().slice(12, 19);
  });
}
