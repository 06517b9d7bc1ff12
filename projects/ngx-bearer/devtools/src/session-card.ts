import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { DEVTOOLS } from './devtools';
import { formatDateAndTime, formatNames } from './format';

@Component({
  selector: 'bearer-session-card',
  template: `
    <div class="row">
      <h2>Session</h2>
      <span><span class="dot" [class]="status()"></span> {{ status() }}</span>
    </div>
    @if (auth.isAuthenticated()) {
      <dl>
        <dt>User id</dt>
        <dd>{{ shown().id ?? 'unknown' }}</dd>
        <dt>Roles</dt>
        <dd>{{ formatNames(auth.roles()) }}</dd>
        <dt>Permissions</dt>
        <dd>{{ formatNames(auth.permissions()) }}</dd>
      </dl>
      <details>
        <summary>User</summary>
        <pre>{{ shown().user }}</pre>
      </details>
    }
    @if (lastSignOut(); as last) {
      <div class="notice" data-testid="last-sign-out">
        <p class="muted">Last sign-out, {{ formatDateAndTime(last.at) }}</p>
        <p>
          <strong>{{ last.title }}.</strong> {{ last.why }}
        </p>
      </div>
    }
  `,
  host: { class: 'card' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SessionCard {
  readonly status = input.required<string>();

  private readonly trace = inject(DEVTOOLS).trace;
  protected readonly auth = inject(AuthService);
  protected readonly lastSignOut = inject(DEVTOOLS).history.lastSignOut;
  protected readonly formatDateAndTime = formatDateAndTime;
  protected readonly formatNames = formatNames;
  protected readonly shown = computed(() => ({
    id: JSON.parse(this.trace.toMaskedJson(this.auth.userId())) as string | null,
    user: this.trace.toMaskedJson(this.auth.user()),
  }));
}
