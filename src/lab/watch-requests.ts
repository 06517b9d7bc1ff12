import {
  HttpContextToken,
  type HttpErrorResponse,
  type HttpInterceptorFn,
  HttpResponse,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { Observable, tap } from 'rxjs';
import type { DialectServer } from '../dialects/dialect-server';
import { servers } from '../dialects/servers';
import { BACKEND } from './chosen-backend';
import { describeExchange } from './describe-exchange';
import { type Entry, Timeline } from './timeline';

const ENTRY = new HttpContextToken<Entry | null>(() => null);

/** Runs before the auth interceptor, and sees a request as its caller does. */
export const watchCallers: HttpInterceptorFn = (request, next) => {
  const timeline = inject(Timeline);
  const { refresh }: DialectServer = servers[inject(BACKEND).name];
  const isRefresh = !!refresh && request.url.endsWith(refresh.path);

  return new Observable((subscriber) => {
    const entry = timeline.begin(`${request.method} ${request.url}`);
    request.context.set(ENTRY, entry);
    const subscription = next(request)
      .pipe(
        tap({
          next(event) {
            if (event instanceof HttpResponse)
              timeline.add(entry, isRefresh ? 'refreshed' : 'done', event.status);
          },
          error: ({ status }: HttpErrorResponse) =>
            timeline.add(entry, status === 401 || status === 403 ? 'refused' : 'failed', status),
          unsubscribe() {
            if (entry.status === undefined) timeline.add(entry, 'cancelled');
          },
        }),
      )
      .subscribe(subscriber);
    // With a good token the interceptor is synchronous, so a request not yet sent is being held.
    if (!entry.steps.length) timeline.add(entry, 'held');
    return subscription;
  });
};

/** Runs after the auth interceptor, and sees each attempt as the server does. */
export const watchWire: HttpInterceptorFn = (request, next) => {
  const timeline = inject(Timeline);
  const entry = request.context.get(ENTRY);
  if (entry?.steps.includes('sent')) {
    timeline.add(entry, 'refused');
    timeline.add(entry, 'replayed');
  } else if (entry) {
    timeline.add(entry, 'sent');
  }
  return next(request).pipe(
    tap({
      next(event) {
        if (event instanceof HttpResponse) timeline.exchange.set(describeExchange(request, event));
      },
      error: (error: HttpErrorResponse) => timeline.exchange.set(describeExchange(request, error)),
    }),
  );
};
