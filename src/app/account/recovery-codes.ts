import { ChangeDetectionStrategy, Component, computed, input, linkedSignal } from '@angular/core';
import { AUTH_UI } from '../auth-ui';

/** Shows recovery codes, to be copied or saved. */
@Component({
  selector: 'app-recovery-codes',
  imports: [AUTH_UI],
  styles: `
    :host {
      display: grid;
      gap: 1rem;
    }
    ul {
      columns: 2;
      padding: 0;
      list-style: none;
      font-family: monospace;
      font-size: 1rem;
    }
    .auth-row > * {
      flex: 1;
    }
  `,
  template: `
    <app-auth-notice>
      Keep these recovery codes in a safe place. Each signs you in once, if you lose your app.
    </app-auth-notice>
    <ul>
      @for (code of codes(); track code) {
        <li>{{ code }}</li>
      }
    </ul>
    <div class="auth-row">
      <button type="button" aria-live="polite" (click)="copy()">
        @if (isCopied()) {
          Copied
        } @else {
          Copy
        }
      </button>
      <a class="auth-button" download="recovery-codes.txt" [href]="file()">Save</a>
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class RecoveryCodes {
  readonly codes = input.required<readonly string[]>();
  private readonly text = computed(() => this.codes().join('\n'));
  protected readonly file = computed(() => `data:text/plain,${encodeURIComponent(this.text())}`);
  protected readonly isCopied = linkedSignal({ source: this.text, computation: () => false });

  protected async copy(): Promise<void> {
    await navigator.clipboard.writeText(this.text());
    this.isCopied.set(true);
  }
}
