import type { AuthRequest, Reply } from '../contract/auth-contract';
import { newId } from '../platform/ids';

/** Whether a cache may have given this reply, or may give it to the next user. */
export function mayBeCached({ headers }: Reply): boolean {
  const control = headers.get('Cache-Control') ?? '';
  if (/no-store/i.test(control)) return false;
  // Even with no-cache, a date lets the server confirm the copy of another user.
  const expiresAt = Date.parse(headers.get('Expires') ?? '');
  return /max-age=0*[1-9]/i.test(control) || headers.has('Last-Modified') || expiresAt > Date.now();
}

/** A URL that no cache has seen. The parameter's name also takes it past Angular's service worker. */
export function pastCaches(request: AuthRequest): AuthRequest {
  return { ...request, params: { ...request.params, 'ngsw-bypass': newId() } };
}
