import { EnvironmentInjector, inject } from '@angular/core';
import { type AuthFeature, withTracing } from 'ngx-bearer';
import { History } from './history';

/** The options of `withDevtools`. */
export interface DevtoolsOptions {
  /** A CSS selector. The panel then stands open in that element, and does not float over the page. */
  container?: string;
  /** Where the button floats. Default: `'bottom-right'`. */
  corner?: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
}

/**
 * Shows a panel with the session, its requests, and the cause of each sign-out and of each guard's
 * refusal. In a production build it does nothing, and none of it is in the bundle.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/api' }, withDevtools())
 * ```
 */
export function withDevtools(options?: DevtoolsOptions): AuthFeature {
  // The import must stand inside this branch, or a production build would still emit its chunk.
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (!/^(top|bottom)-(left|right)$/.test(options?.corner ?? 'bottom-right')) {
      throw new Error(
        "ngx-bearer: corner must be 'top-left', 'top-right', 'bottom-left' or 'bottom-right'.",
      );
    }
    return withTracing((trace) => {
      const injector = inject(EnvironmentInjector);
      const history = new History(trace);
      void import('./mount-panel').then(({ mountPanel }) => {
        if (!injector.destroyed) mountPanel(injector, { trace, history, ...options });
      });
    });
  }
  return { providers: [] };
}
