import {
  type HttpErrorResponse,
  type HttpHeaders,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';

const LONG_WORD = /([\w-]{12})[\w.-]{28,}/g;
const PASSWORD = /(password(?:"\s*:\s*"|=))(?:(?<=")(?:[^"\\]|\\.)*|[^&]*)/gi;

/** A request and its reply in HTTP's own form, with passwords masked and tokens cut short. */
export function describeExchange(
  request: HttpRequest<unknown>,
  response: HttpResponse<unknown> | HttpErrorResponse,
): string {
  const body: unknown =
    response instanceof HttpResponse ? response.body : (response.error?.text ?? response.error);
  const sent = message(`${request.method} ${request.urlWithParams}`, request.headers, request.body);
  const received = response.status
    ? message(`HTTP ${response.status}`, response.headers, body)
    : '(no answer)';
  return `${sent.replace(PASSWORD, '$1•••')}\n\n${received}`.replace(LONG_WORD, '$1…');
}

function message(firstLine: string, headers: HttpHeaders, body: unknown): string {
  const text = typeof body === 'string' || !body ? body : JSON.stringify(body);
  return [firstLine, ...headers.keys().map((name) => `${name}: ${headers.get(name)}`), text]
    .filter(Boolean)
    .join('\n');
}
