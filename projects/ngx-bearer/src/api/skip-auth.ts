import { HttpContext, HttpContextToken } from '@angular/common/http';

/** Only ever set to true, so `has` tells. That is quicker than `get`, which stores the default. */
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
