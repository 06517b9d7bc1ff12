import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, input } from '@angular/core';

/** A list from the API. It knows nothing of tokens: the interceptor sees to them. */
@Component({
  selector: 'app-api-list',
  template: `
    <section class="card" [attr.aria-busy]="items.isLoading()">
      <div class="row">
        <h2>{{ heading() }}</h2>
        <code>GET {{ url() }}</code>
        <button type="button" (click)="reload()">Reload</button>
      </div>
      @if (items.hasValue()) {
        <ul class="items">
          @for (item of items.value(); track $index) {
            <li>{{ item }}</li>
          }
        </ul>
      } @else if (items.isLoading()) {
        <p class="muted" role="status">Loading…</p>
      } @else {
        <p class="error" role="alert">
          {{
            items.statusCode() === 403
              ? 'The server does not let you see this.'
              : 'This could not be loaded.'
          }}
        </p>
      }
    </section>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ApiList {
  readonly heading = input.required<string>();
  readonly url = input.required<string>();
  protected readonly items = httpResource<string[]>(() => this.url());

  reload(): void {
    this.items.reload();
  }
}
