import { HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { catchError, defer } from 'rxjs';
import { type AuthFeature, REQUEST_WRAPPERS, type RequestWrapper, SESSION_VIEW } from '../../core';

/**
 * Sends a GET once more, without a token, if it was refused as its session ended. For public pages
 * on a backend that refuses a dead token even where it needs none.
 */
export function withGuestRetry(): AuthFeature {
  return { providers: [{ provide: REQUEST_WRAPPERS, useFactory: guestRetry, multi: true }] };
}

function guestRetry(): RequestWrapper {
  const view = inject(SESSION_VIEW);
  const isGuest = (): boolean => view.now.phase === 'signed-out';

  return (sending$, { method }) =>
    defer(() => {
      if (method !== 'GET' || isGuest()) return sending$;
      return sending$.pipe(
        catchError((error: unknown) => {
          const isRefusal = error instanceof HttpErrorResponse && error.status === 401;
          if (isRefusal && isGuest()) return sending$;
          throw error;
        }),
      );
    });
}
