import {
  DestroyRef,
  ErrorHandler,
  Injector,
  assertInInjectionContext,
  inject,
} from '@angular/core';
import { take, takeUntil } from 'rxjs';
import { CurrentUser, FOR_ONE_USER, demand } from '../../core';

/**
 * Runs a clean-up each time a user leaves: at a sign-out for any reason, when a lock is given up, and
 * when another user takes their place. It runs in every tab, before that user's pages are destroyed.
 * Call it in an injection context. It holds for as long as that lives.
 *
 * @param cleanUp - Synchronous. A request that it starts fails unsent, and a throw goes to the `ErrorHandler`.
 *
 * @example
 * ```ts
 * onUserLeft(() => dialog.closeAll());
 * ```
 */
export function onUserLeft(cleanUp: () => void): void {
  if (ngDevMode) {
    assertInInjectionContext(onUserLeft);
    demand(
      typeof cleanUp === 'function',
      'call onUserLeft with a function, as in onUserLeft(() => dialog.closeAll()).',
    );
  }
  const injector = inject(Injector);
  const { left$ } = inject(CurrentUser);
  const runAgain$ = inject(FOR_ONE_USER, { optional: true });
  const leavings$ = runAgain$ ? left$.pipe(take(1), takeUntil(runAgain$)) : left$;
  const subscription = leavings$.subscribe(() => {
    try {
      cleanUp();
    } catch (error) {
      injector.get(ErrorHandler, null)?.handleError(error);
    }
  });
  inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
}
