import { type HttpErrorResponse, type HttpInterceptorFn, HttpResponse } from '@angular/common/http';
import { InjectionToken, inject, signal } from '@angular/core';
import { tap } from 'rxjs';
import { describeExchange } from './describe-exchange';

/** The last exchange of this tab, as text. */
export const LAST_EXCHANGE = new InjectionToken('LastExchange', { factory: () => signal('') });

/** Runs after the auth interceptor, and sees each attempt as the server does. */
export const watchWire: HttpInterceptorFn = (request, next) => {
  const exchange = inject(LAST_EXCHANGE);
  return next(request).pipe(
    tap({
      next(event) {
        if (event instanceof HttpResponse) exchange.set(describeExchange(request, event));
      },
      error: (error: HttpErrorResponse) => exchange.set(describeExchange(request, error)),
    }),
  );
};
