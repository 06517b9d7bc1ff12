import { HttpContext, HttpContextToken } from '@angular/common/http';

export const SKIP_AUTH = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

/** Set by the interceptor in dev mode, to show that it is installed. */
export const INTERCEPTED = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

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

export function warnUnlessIntercepted(context: HttpContext): void {
  if (context.get(INTERCEPTED)) return;
  console.warn(
    'ngx-bearer: requests will carry no token. Add provideHttpClient(withInterceptors([authInterceptor])) beside provideAuth().',
  );
}
