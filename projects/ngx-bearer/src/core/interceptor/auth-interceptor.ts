import type {
  HttpEvent,
  HttpHandler,
  HttpInterceptor,
  HttpInterceptorFn,
  HttpRequest,
} from '@angular/common/http';
import { Injectable, InjectionToken, Injector, inject, runInInjectionContext } from '@angular/core';
import type { Observable } from 'rxjs';
import { AUTH_CALL, SKIP_AUTH } from '../api/auth-call';
import { READ_SETTINGS } from '../config/settings';
import { LAST_STEP } from '../hooks';
import { OrderCheck } from './order-check';
import { RequestSender } from './request-sender';

/**
 * Adds the token to requests under `apiUrl`, holds them while it is renewed, and replays a refused
 * one once. List it last, so that it sees the final URL and the server's own answer.
 *
 * @example
 * ```ts
 * provideHttpClient(withInterceptors([authInterceptor]))
 * ```
 */
export const authInterceptor: HttpInterceptorFn = (request, next) => {
  next = inject(LAST_STEP, { optional: true })?.(next) ?? next;
  // No service is injected for a skipped request, so it may load the config that provideAuth reads.
  if (request.context.has(SKIP_AUTH)) {
    return request.context.get(AUTH_CALL)?.(request, next) ?? next(request);
  }
  const sender = inject(GET_SENDER)();
  if (!sender) return next(request);
  if (ngDevMode) next = inject(OrderCheck).watch(next);
  return sender.deliver(request, next);
};

/**
 * `authInterceptor` as a class. Provide it after the app's own.
 *
 * @example
 * ```ts
 * { provide: HTTP_INTERCEPTORS, useClass: AuthInterceptor, multi: true }
 * ```
 */
@Injectable()
export class AuthInterceptor implements HttpInterceptor {
  readonly #injector = inject(Injector);

  intercept(request: HttpRequest<unknown>, next: HttpHandler): Observable<HttpEvent<unknown>> {
    return runInInjectionContext(this.#injector, () =>
      authInterceptor(request, (outgoing) => next.handle(outgoing)),
    );
  }
}

/** Call its function in an injection context. That gives nothing while the config can't be read. */
export const GET_SENDER = new InjectionToken<() => RequestSender | undefined>(
  ngDevMode ? 'provideAuth()' : '',
);

/** A request may come while the app is still loading what its config function reads. */
export function senderOnceConfigured(): () => RequestSender | undefined {
  const readSettings = inject(READ_SETTINGS);
  let sender: RequestSender | undefined;
  return () => {
    if (sender) return sender;
    try {
      readSettings();
    } catch (error) {
      if (ngDevMode) {
        console.warn(
          `ngx-bearer: a request went without a token, since the config can't be read yet. ${error}`,
        );
      }
      return undefined;
    }
    return (sender = inject(RequestSender));
  };
}
