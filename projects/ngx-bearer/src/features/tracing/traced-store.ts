import { Injectable, inject } from '@angular/core';
import { SharedRecord, newId } from '../../core';
import { Tracer } from './tracer';

const STORE_DOWN = {
  title: 'The store is down',
  steps: ['failed'],
  why: 'This tab keeps the session in memory, and tries the store again.',
} as const;
const STORE_BACK = { title: 'The store is back', steps: ['done'] } as const;

/** Reports the store's faults. */
@Injectable()
export class TracedRecord extends SharedRecord {
  readonly #tracer = inject(Tracer);
  #wasDown = false;

  override dispatch(
    ...action: Parameters<SharedRecord['dispatch']>
  ): ReturnType<SharedRecord['dispatch']> {
    const saving = super.dispatch(...action);
    saving.then(
      () => this.#report(),
      () => undefined,
    );
    return saving;
  }

  #report(): void {
    const isDown = !!this.storeRecovery;
    if (isDown === this.#wasDown) return;
    this.#wasDown = isDown;
    this.#tracer.entries$.next({
      id: newId(),
      kind: 'request',
      ...(isDown ? STORE_DOWN : STORE_BACK),
    });
  }
}
