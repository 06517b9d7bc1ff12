import type { Wire } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';

/** Known by their headers where they have any, since an error is copied on its way. */
const sessionErrors = /* @__PURE__ */ new WeakSet<object>();

const REFUSALS = [400, 401, 403, 419, 422];

export function asSessionError<T extends object>(error: T): T {
  sessionErrors.add((error as Wire).headers ?? error);
  return error;
}

/**
 * Whether the library has dealt with this failure, so that the app need show nothing: the session has
 * ended, or its user has left. It is false for an outage, and for a guest's 401.
 *
 * @example
 * ```ts
 * next(request).pipe(tap({ error: (error) => isSessionError(error) || showToast(error) }))
 * ```
 */
export function isSessionError(error: unknown): boolean {
  if (!isObject(error)) return false;
  const { headers, status = 401 } = error;
  // Any failure of a refresh or profile call is noted, and only a refusal counts.
  if (sessionErrors.has(headers ?? error)) return REFUSALS.includes(status);
  if (error instanceof AuthError) return error.code === 'no-session';
  // A request that was never sent holds the reason.
  return error['error'] instanceof AuthError && status === 401;
}
