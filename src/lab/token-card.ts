import { JsonPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { AuthService } from 'ngx-bearer';
import { interval } from 'rxjs';
import { servers } from '../dialects/servers';
import { BACKEND } from './chosen-backend';

@Component({
  selector: 'app-token-card',
  imports: [JsonPipe],
  template: `
    <div class="row">
      <h3>Token</h3>
      <span class="muted" data-testid="token-life">{{ summary() }}</span>
    </div>
    <div
      class="bar"
      role="meter"
      aria-label="The token’s remaining life"
      aria-valuemin="0"
      aria-valuemax="100"
      [attr.aria-valuenow]="percentLeft().toFixed()"
    >
      <div class="fill" [style.width.%]="percentLeft()"></div>
      @if (renewalMark(); as mark) {
        <div class="mark" [style.left.%]="mark"><span>renews here</span></div>
      }
    </div>
    <details>
      <summary>Decoded claims</summary>
      <pre>{{
        auth.claims()
          ? (auth.claims() | json)
          : auth.isAuthenticated()
            ? 'The token is opaque.'
            : 'Sign in to see them.'
      }}</pre>
    </details>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TokenCard {
  protected readonly auth = inject(AuthService);
  private readonly renews = !!servers[inject(BACKEND).name].refresh;
  private readonly now = signal(Date.now());
  private readonly lifetime = computed(
    () => (this.auth.expiresAt() ?? 0) - (this.auth.receivedAt() ?? 0),
  );
  private readonly msLeft = computed(() => Math.max((this.auth.expiresAt() ?? 0) - this.now(), 0));

  protected readonly percentLeft = computed(() =>
    this.msLeft() ? Math.min((100 * this.msLeft()) / this.lifetime(), 100) : 0,
  );
  /** The library renews a token when a quarter of its life is left. */
  protected readonly renewalMark = computed(() => (this.renews && this.auth.expiresAt() ? 25 : 0));
  protected readonly summary = computed(() => {
    if (!this.auth.isAuthenticated()) return 'none';
    if (!this.auth.expiresAt()) return 'lifetime unknown';
    return this.msLeft()
      ? `${formatDuration(Math.min(this.msLeft(), this.lifetime()))} left`
      : 'expired';
  });

  constructor() {
    interval(200)
      .pipe(takeUntilDestroyed())
      .subscribe(() => this.now.set(Date.now()));
  }
}

function formatDuration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
