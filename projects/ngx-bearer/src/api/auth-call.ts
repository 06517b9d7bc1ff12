import {
  HttpBackend,
  HttpClient,
  HttpContextToken,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpXsrfTokenExtractor,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { type EnvironmentInjector, InjectionToken, createEnvironmentInjector } from '@angular/core';
import type { Call } from '../contract/auth-contract';

/** Another way to the server, from our interceptor on. */
export type Transport = HttpInterceptorFn;

/** The last step of each of the app's requests under `apiUrl`. */
export const REQUEST_TRANSPORT = new InjectionToken<Transport>(ngDevMode ? 'RequestTransport' : '');

/** The last step of each of the session's calls. */
export const CALL_TRANSPORT = new InjectionToken<(call: Call) => Transport>(
  ngDevMode ? 'CallTransport' : '',
);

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
