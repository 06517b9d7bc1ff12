import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { encode } from 'uqr';

/** Draws a text as a QR code, on this device. It is black on white in dark mode too, as scanners want. */
@Component({
  selector: 'app-qr-code',
  host: { role: 'img' },
  styles: 'svg { display: block; width: 13rem; margin: auto; background: #fff; }',
  template: `
    <svg shape-rendering="crispEdges" [attr.viewBox]="'0 0 ' + code().size + ' ' + code().size">
      <path fill="#000" [attr.d]="path()" />
    </svg>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class QrCode {
  readonly text = input.required<string>();
  protected readonly code = computed(() => encode(this.text(), { border: 4 }));
  protected readonly path = computed(() =>
    this.code()
      .data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
      .join(''),
  );
}
