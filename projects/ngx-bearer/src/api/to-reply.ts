import type { HttpResponseBase } from '@angular/common/http';
import type { Reply, Wire } from '../contract/auth-contract';
import { parseBody } from '../contract/parse-body';

/** The body of a response or of an error, as Angular delivered it. */
export function bodyOf(response: HttpResponseBase): Wire {
  const { body, error } = response as { body?: Wire; error?: Wire };
  // Over XHR, a success that is not JSON comes as an error that holds the text.
  return body ?? (error?.error instanceof SyntaxError ? error.text : error) ?? null;
}

/** A response in the form that a contract reads. */
export function toReply(response: HttpResponseBase, body: unknown = bodyOf(response)): Reply {
  const { status, url, headers } = response;
  return { status, url, headers, body: typeof body === 'string' ? parseBody(body) : body };
}
