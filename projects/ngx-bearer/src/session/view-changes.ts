import { inject, untracked } from '@angular/core';
import { Observable, merge, of } from 'rxjs';
import { SESSION_VIEW } from '../hooks';
import { Page } from '../platform/page';
import { SessionState } from './session-state';

/** Emits at once, and then whenever what the app sees may have changed. */
export function viewChanges(): Observable<unknown> {
  const { zone } = inject(Page);
  // A locked page is given up with an event, and no change of the state.
  const changes$ = merge(of(null), inject(SessionState).changes$, inject(SESSION_VIEW).events$);
  return new Observable((subscriber) =>
    changes$.subscribe(() => zone.run(() => untracked(() => subscriber.next(null)))),
  );
}
