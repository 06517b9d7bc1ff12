import {
  HttpErrorResponse,
  HttpHeaders,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';

/** What the worker keeps of an answer. */
export interface WorkerReply {
  status: number;
  url: string;
  headers: Record<string, string>;
  body: string;
  receivedAt: number;
}

/** The arguments of `fetch` for a request, or nothing if its body can't be passed to a worker. */
export function toWorkerRequest(request: HttpRequest<unknown>): object | undefined {
  const { method, headers, withCredentials } = request;
  const body = request.serializeBody();
  if (body !== null && typeof body !== 'string') return undefined;
  const type = headers.get('Content-Type') ?? request.detectContentTypeHeader();
  let all = type ? headers.set('Content-Type', type) : headers;
  if (!all.has('Accept')) all = all.set('Accept', 'application/json, text/plain, */*');
  return {
    url: new URL(request.urlWithParams, document.baseURI).href,
    method,
    body,
    headers: all.keys().map((name) => [name, all.getAll(name)?.join(', ')]),
    credentials: withCredentials ? 'include' : (request.credentials ?? 'same-origin'),
  };
}

/** Returns a success and throws a failure, as an `HttpBackend` would. */
export function toResponse(reply: WorkerReply | null, url: string): HttpResponse<string> {
  if (!reply) throw new HttpErrorResponse({ url, status: 0 });
  const { status, body, receivedAt } = reply;
  const age = Math.max(Date.now() - receivedAt, 0) / 1000;
  const init = { status, url: reply.url, headers: new HttpHeaders({ ...reply.headers, age }) };
  if (status < 200 || status >= 300) throw new HttpErrorResponse({ ...init, error: body });
  return new HttpResponse({ ...init, body });
}
