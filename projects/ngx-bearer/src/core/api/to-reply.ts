import {
  HttpErrorResponse,
  HttpHeaders,
  type HttpRequest,
  HttpResponseBase,
} from '@angular/common/http';
import type { Reply, Wire } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { MAX_BYTES, isObject, isTooDeep, parseBody } from '../contract/parse-body';

/** The body of a response or of an error, as Angular delivered it. */
export function bodyOf(response: HttpResponseBase): Wire {
  const { body, error } = response as { body?: Wire; error?: Wire };
  // Over XHR, a success that is not JSON comes as an error that holds the text.
  return body ?? (error?.error instanceof SyntaxError ? error.text : error) ?? null;
}

/** Some mock backends fail with a plain object. Whatever has a status is read as an answer. */
export function toHttpResponse(outcome: unknown): unknown {
  if (outcome instanceof HttpResponseBase || !isObject(outcome)) return outcome;
  const { status, url, headers, error, body } = outcome;
  if (!Number.isInteger(status)) return outcome;
  const answer = new HttpErrorResponse({
    status,
    url,
    headers: headers instanceof HttpHeaders ? headers : undefined,
    error: body ?? error,
  });
  // The app's code may read any field that the object had.
  return Object.assign(answer, { ...outcome, ...answer });
}

/** A response in the form that a contract reads. */
export function toReply(response: HttpResponseBase, body: unknown = bodyOf(response)): Reply {
  const { status, url, headers } = response;
  return { status, url, headers, body: typeof body === 'string' ? parseBody(body) : body };
}

/** A failure with another body, or status. By default its text is parsed, as Angular does for JSON. */
export function asFailure(
  response: HttpResponseBase,
  status = response.status,
  error: unknown = toReply(response).body,
): HttpErrorResponse {
  const { headers, url } = response;
  const statusText = status === response.status ? response.statusText : undefined;
  return new HttpErrorResponse({ error, headers, status, statusText, url: url ?? undefined });
}

export function emptyReply(status: number): Reply {
  return { status, url: null, headers: new HttpHeaders(), body: null };
}

/** Like `toReply`, for the reply to an auth call. It is stored, and copied for each tab. */
export function readWithinLimits(response: HttpResponseBase): Reply {
  const body: unknown = bodyOf(response);
  if (typeof body === 'string' && isTooLarge(body))
    throw new AuthError('bad-reply', ngDevMode && 'The reply is over 8 MiB.');
  const reply = toReply(response, body);
  if (isTooDeep(reply.body))
    throw new AuthError('bad-reply', ngDevMode && 'The reply is over 100 levels deep.');
  return reply;
}

/** A character is three bytes at most, so a short text is not measured. The first Blob costs 1 ms. */
function isTooLarge(text: string): boolean {
  return text.length * 3 > MAX_BYTES && new Blob([text]).size > MAX_BYTES;
}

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
