import { HttpContext, type HttpHeaders, type HttpRequest } from '@angular/common/http';
import { skipAuth } from '../api/auth-call';
import type { AuthContract, Tokens } from '../contract/auth-contract';
import { standardContract } from '../contract/standard-contract';

type Request = HttpRequest<unknown>;

/** The request with the token, or nothing if the caller has set the token's header itself. */
export type Authorizer = (request: Request, tokens: Tokens) => Request | undefined;

export function authorizerFor({ authorize, withCredentials }: AuthContract): Authorizer {
  // Most requests come with no headers, and building them is a large part of a request's cost.
  // An app's own `authorize` is asked each time, since it may add a nonce or the time.
  const shared =
    authorize === standardContract.authorize ? new WeakMap<Tokens, HttpHeaders>() : null;

  return (request, tokens) => {
    const cache = request.headers.keys().length ? null : shared;
    const headers = cache?.get(tokens) ?? withFields(request.headers, authorize(tokens), tokens);
    if (!headers) return undefined;
    cache?.set(tokens, headers);
    return request.clone({
      headers,
      // If no header was added, a parent HttpClient would handle the request again.
      context: headers === request.headers ? skipAuth(copyOf(request.context)) : undefined,
      // An API that allows any origin refuses credentials, and its callers say so.
      withCredentials:
        (withCredentials && (request.credentials ?? 'include') === 'include') || undefined,
      transferCache: false,
    });
  };
}

function withFields(
  given: HttpHeaders,
  own: Record<string, string>,
  tokens: Tokens,
): HttpHeaders | undefined {
  const fields = Object.entries(own);
  let headers = given;
  for (const [name, value] of fields) {
    if (!given.has(name)) headers = headers.set(name, value);
    else if (fields.length === 1 || value.includes(tokens.accessToken)) return undefined;
  }
  return headers;
}

export function copyOf(context: HttpContext): HttpContext {
  const copy = new HttpContext();
  for (const key of context.keys()) copy.set(key, context.get(key));
  return copy;
}
