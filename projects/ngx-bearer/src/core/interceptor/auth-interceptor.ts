import type {
  HttpEvent,
  HttpHandler,
  HttpInterceptor,
  HttpInterceptorFn,
  HttpRequest,
} from '@angular/common/http';
import { Injectable, Injector, inject, runInInjectionContext } from '@angular/core';
import type { Observable } from 'rxjs';
import { AUTH_CALL, SKIP_AUTH } from '../api/auth-call';
import { ENTRANCE } from './entrance';
import { OrderCheck } from './order-check';

/**
 * Adds the token to requests under `apiUrl`, holds them while it is renewed, and replays a refused
 * one once. List it last, so that it sees the final URL and the server's own answer.
 *
 * @example
 * ```ts
 * provideHttpClient(withInterceptors([authInterceptor]))
 * ```
 */
export const authInterceptor: HttpInterceptorFn = (request, handler) => {
  const entrance = inject(ENTRANCE);
  let next = entrance.withLastSteps(handler);
  // No service is injected for a skipped request, so it may load the config that provideAuth reads.
  if (request.context.has(SKIP_AUTH)) {
    return request.context.get(AUTH_CALL)?.(request, next) ?? next(request);
  }
  const sender = entrance.sender();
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
