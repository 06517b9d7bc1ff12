import type { HttpHandlerFn, HttpRequest, HttpXsrfTokenExtractor } from '@angular/common/http';
import { tryOrUndefined } from '../contract/try-or-undefined';

/**
 * Angular has copied the XSRF cookie into a header before our interceptor runs, and a refresh may
 * replace that cookie while the request waits. This handler sends the value of the moment.
 */
export function withCurrentXsrf(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
  cookie: HttpXsrfTokenExtractor | null,
): HttpHandlerFn {
  if (request.method === 'GET' || request.method === 'HEAD') return next;
  const read = (): string | null | undefined => tryOrUndefined(() => cookie?.getToken());
  const old = read();
  return (outgoing) => {
    const current = read();
    const name = current && current !== old && headerFor(request, old);
    return next(name ? outgoing.clone({ setHeaders: { [name]: current } }) : outgoing);
  };
}

/** Angular does not tell the header's name, so it is known by the value that it was given. */
function headerFor(
  { headers, url }: HttpRequest<unknown>,
  old?: string | null,
): string | undefined {
  if (old) return headers.keys().find((name) => headers.get(name) === old);
  return new URL(url, location.href).origin === location.origin ? 'X-XSRF-TOKEN' : undefined;
}
