import {
  HttpBackend,
  HttpClient,
  HttpContext,
  HttpContextToken,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpXsrfTokenExtractor,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { type EnvironmentInjector, createEnvironmentInjector } from '@angular/core';
import type { Transport } from '../hooks';

/** Set on the library's own calls. Our interceptor hands them to this function. */
export const AUTH_CALL = /* @__PURE__ */ new HttpContextToken<Transport | undefined>(
  () => undefined,
);

/**
 * Whether the library made this request: a login, refresh, logout or profile call, or one of
 * `loginWith` and `updateWith`. For an app's own interceptors.
 *
 * @example
 * ```ts
 * const showToasts: HttpInterceptorFn = (request, next) =>
 *   isAuthCall(request) ? next(request) : next(request).pipe(tap({ error: showToast }));
 * ```
 */
export function isAuthCall(request: HttpRequest<unknown>): boolean {
  return !!request.context.get(AUTH_CALL);
}

/** Has the app's backend, Angular's XSRF header as the app has set it up, and no interceptor but ours. */
export function clientWithoutInterceptors(parent: EnvironmentInjector): HttpClient {
  const ours: HttpInterceptorFn = (request, next) =>
    request.context.get(AUTH_CALL)?.(request, next) ?? next(request);
  const fromParent = [HttpBackend, HttpXsrfTokenExtractor].map((provide) => ({
    provide,
    useFactory: () => parent.get<unknown>(provide),
  }));
  return createEnvironmentInjector(
    [provideHttpClient(withInterceptors([ours])), fromParent],
    parent,
  ).get(HttpClient);
}

/** Only ever set to true, so `has` is enough. That is quicker than `get`, which stores the default. */
export const SKIP_AUTH = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

/**
 * Sends a request with no token and no retry, and keeps its 401 away from the session.
 *
 * @example
 * ```ts
 * http.get('/api/news', { context: skipAuth() });
 * ```
 */
export function skipAuth(context: HttpContext = new HttpContext()): HttpContext {
  return context.set(SKIP_AUTH, true);
}
