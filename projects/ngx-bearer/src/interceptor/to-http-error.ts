import { HttpErrorResponse, type HttpRequest } from '@angular/common/http';
import type { AuthError } from '../contract/auth-error';

/** Callers of HttpClient expect an `HttpErrorResponse`, also for a request that was never sent. */
export function toHttpError(error: AuthError, { url }: HttpRequest<unknown>): HttpErrorResponse {
  return new HttpErrorResponse({
    error,
    url,
    status: statusOf(error),
    headers: error.reply?.headers,
  });
}

function statusOf({ code, reply }: AuthError): number {
  if (code === 'rejected' || code === 'no-session') return 401;
  if (!reply?.status) return 0;
  return reply.status >= 408 ? reply.status : 503;
}
