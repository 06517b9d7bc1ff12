import {
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  NgZone,
  computed,
  inject,
  linkedSignal,
  signal,
} from '@angular/core';
import { type AuthError, AuthService } from 'ngx-bearer';
import { DEVTOOLS } from './devtools';
import { formatDuration } from './format';

const TICK_MS = 250;

@Component({
  selector: 'bearer-token-card',
  template: `
    <div class="row">
      <h2>Token</h2>
      <span class="muted" data-testid="token-life">{{ summary() }}</span>
    </div>
    @if (hasToken()) {
      @if (auth.expiresAt() !== null) {
        <div
          class="bar"
          role="meter"
          aria-label="The token’s remaining life"
          aria-valuemin="0"
          aria-valuemax="100"
          [attr.aria-valuenow]="percentLeft().toFixed()"
        >
          <div class="fill" [style.width.%]="percentLeft()"></div>
          @if (trace.renewsAhead()) {
            <div class="mark"><span>renews here</span></div>
          }
        </div>
      }
      <div class="actions">
        @if (trace.canRenew()) {
          <button type="button" (click)="refresh()">Refresh now</button>
        } @else if (!auth.isLocked()) {
          <span class="muted">This token can’t be renewed.</span>
        }
        <button type="button" (click)="expire()">Treat the token as expired</button>
        <span role="status">{{ failure() }}</span>
      </div>
      <details>
        <summary>Decoded claims</summary>
        <pre>{{ claims() }}</pre>
      </details>
    } @else if (isCookieSession()) {
      <div class="actions">
        <button type="button" (click)="refresh()">Ask who is signed in</button>
        <span role="status">{{ failure() }}</span>
      </div>
    }
  `,
  host: { class: 'card' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TokenCard {
  protected readonly auth = inject(AuthService);
  protected readonly trace = inject(DEVTOOLS).trace;
  private readonly now = signal(Date.now());
  private readonly lifetime = computed(
    () => (this.auth.expiresAt() ?? 0) - (this.auth.receivedAt() ?? 0),
  );
  private readonly msLeft = computed(() =>
    Math.max(Math.min((this.auth.expiresAt() ?? 0) - this.now(), this.lifetime()), 0),
  );

  /** It is about one token, so the next one clears it. */
  protected readonly failure = linkedSignal({
    source: this.auth.receivedAt,
    computation: () => '',
  });
  protected readonly hasToken = computed(() => this.auth.accessToken() !== null);
  protected readonly isCookieSession = computed(
    () => this.auth.isAuthenticated() && !this.auth.isLocked() && !this.hasToken(),
  );
  protected readonly percentLeft = computed(
    () => this.msLeft() && (100 * this.msLeft()) / this.lifetime(),
  );
  protected readonly claims = computed(() =>
    this.auth.claims() ? this.trace.toMaskedJson(this.auth.claims()) : 'The token is opaque.',
  );
  protected readonly summary = computed(() => {
    if (!this.hasToken()) return this.isCookieSession() ? 'none: a cookie session' : 'none';
    if (this.auth.expiresAt() === null) return 'lifetime unknown';
    return this.msLeft() ? `${formatDuration(this.msLeft())} left` : 'expired';
  });

  constructor() {
    let timer: ReturnType<typeof setTimeout>;
    const tick = (): void => {
      this.now.set(Date.now());
      timer = setTimeout(tick, TICK_MS);
    };
    // Outside the zone, or the app would never be stable.
    inject(NgZone).runOutsideAngular(tick);
    inject(DestroyRef).onDestroy(() => clearTimeout(timer));
  }

  protected refresh(): void {
    this.failure.set('');
    // The error's message may quote a URL. The timeline has the details, masked.
    this.auth.refresh().catch(({ code }: AuthError) => this.failure.set(`Not refreshed: ${code}.`));
  }

  protected expire(): void {
    void this.trace.expireToken();
  }
}
