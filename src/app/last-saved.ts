import { Injectable, signal } from '@angular/core';
import { onUserLeft } from 'ngx-bearer';

/** A root store outlives its user, so it empties itself. */
@Injectable({ providedIn: 'root' })
export class LastSaved {
  readonly title = signal('');

  constructor() {
    onUserLeft(() => this.title.set(''));
  }
}
