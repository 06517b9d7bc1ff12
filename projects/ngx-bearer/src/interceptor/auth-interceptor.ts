import type { HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { AUTH_CALL } from '../api/auth-call';
import { INTERCEPTED, SKIP_AUTH } from '../api/skip-auth';
import { RequestSender } from './request-sender';

/**
 * Adds the token to requests under `apiUrl`, holds them while it is renewed, and replays a refused
 * one once.
 *
 * @example
 * ```ts
 * provideHttpClient(withInterceptors([authInterceptor]))
 * ```
 */
export const authInterceptor: HttpInterceptorFn = (request, next) => {
  if (ngDevMode) request.context.set(INTERCEPTED, true);
  const detour = request.context.get(AUTH_CALL);
  if (detour) return detour(request, next);
  // Nothing is injected for a skipped request, so it may load the config that provideAuth reads.
  return request.context.get(SKIP_AUTH)
    ? next(request)
    : inject(RequestSender).deliver(request, next);
};
