import { HttpErrorResponse, HttpHeaders, HttpRequest, HttpResponse } from '@angular/common/http';
import { AuthError, type Wire, isObject, parseBody, tryOrUndefined } from '../../core';

/** Stands for a body that was not read. To a contract, `null` would be an empty one. */
const UNREAD = {};

/** How one sending of a `FetchExchange` is watched. */
export interface Watch {
  peek?(response: Response): Promise<string | undefined>;
  /** Ends the reply too, if the user changes while it streams. */
  signal?: AbortSignal;
  /** Only the status of a success counts, so its headers are not copied. */
  isStatusEnough?: boolean;
}

/** One call of `fetch`, in the shape that the interceptor works on: a request and a handler. */
export class FetchExchange {
  readonly #input: RequestInfo | URL;
  readonly #init: RequestInit;
  #isBodySpent = false;
  #last?: Response;

  readonly request: HttpRequest<unknown>;
  readonly signal?: AbortSignal | null;

  constructor(input: RequestInfo | URL, options?: RequestInit | null) {
    const given = isRequest(input) ? input : undefined;
    const init = plainCopyOf(options ?? {});
    this.#input = input;
    // Options, which are always passed on for the headers' sake, reset a `Request`'s referrer.
    const keepsReferrer = given && !Object.keys(init).length;
    this.#init = keepsReferrer
      ? { referrer: given.referrer, referrerPolicy: given.referrerPolicy }
      : init;
    const headers = init.headers ?? given?.headers;
    // A `Request` always has a value, so only 'omit' shows that the caller chose it.
    const credentials = init.credentials ?? (given?.credentials === 'omit' ? 'omit' : undefined);
    this.signal = init.signal === undefined ? given?.signal : init.signal;
    const method = init.method ?? given?.method ?? 'GET';
    this.request = new HttpRequest(method, given?.url ?? `${input}`, null, {
      headers: headers && new HttpHeaders(new Headers(headers)),
      responseType: 'text',
      credentials,
      cache: init.cache ?? given?.cache,
      // The cache's key would lack the body.
      transferCache: /^get$/i.test(method) ? undefined : false,
    });
  }

  /** Whether the last sending has its reply. */
  get isAnswered(): boolean {
    return !!this.#last;
  }

  /** Fails with `ALREADY_SENT` if the body can't go a second time. */
  async send(outgoing: HttpRequest<unknown>, watch: Watch): Promise<HttpResponse<unknown>> {
    if (this.#isBodySpent) throw ALREADY_SENT;
    this.discard();
    this.#last = undefined;
    const fields = outgoing.headers;
    const response = await fetch(this.#inputFor(outgoing), {
      ...this.#init,
      // On the server, a redirect may have turned it into a GET.
      ...(outgoing.method !== this.request.method && { method: outgoing.method, body: null }),
      ...(outgoing.redirect && { redirect: outgoing.redirect }),
      headers: fields
        .keys()
        .map((name): [string, string] => [name, fields.getAll(name)?.join(', ') ?? '']),
      signal: anyOf(this.signal, watch.signal),
      ...(outgoing.withCredentials && { credentials: 'include' }),
    });
    this.#last = response;

    const { status, url } = response;
    const body = (watch.peek && (await watch.peek(response))) ?? UNREAD;
    // An opaque reply has the status 0, and is no failure.
    const isSuccess = response.ok || !status;
    const answer = { status, url: url || outgoing.url };
    if (isSuccess && watch.isStatusEnough) return new HttpResponse({ ...answer, body });
    const own = new HttpHeaders(response.headers);
    if (!isSuccess) throw new HttpErrorResponse({ ...answer, headers: own, error: body });
    // Keeps a body that was not read out of the transfer cache.
    const headers = body === UNREAD ? own.append('Cache-Control', 'no-store') : own;
    return new HttpResponse({ ...answer, headers, body });
  }

  /** What `fetch` resolves with, once the interceptor has had its last word. Throws what it rejects with. */
  responseFor(outcome: unknown): Response {
    const last = this.#last;
    if (last && (outcome instanceof HttpResponse || outcome === ALREADY_SENT)) return last;
    if (outcome instanceof HttpResponse) return fromTransferCache(outcome);
    if (!(outcome instanceof HttpErrorResponse)) throw outcome;

    const { status, error } = outcome;
    if (last && !(error instanceof AuthError)) {
      // A refusal inside a 200 gets its true status.
      return status === last.status
        ? last
        : new Response(last.body, { status, headers: last.headers });
    }
    // It was never sent, or its reply was another user's.
    this.discard();
    if (!status) throw new TypeError('Failed to fetch', { cause: error });
    return new Response(null, { status });
  }

  /** Frees the connection of a reply that nobody will read. */
  discard(): void {
    this.#last?.body?.cancel().catch(() => undefined);
  }

  /** On the server, a request may have been given another address. */
  #inputFor({ url }: HttpRequest<unknown>): RequestInfo | URL {
    const input = this.#takeInput();
    if (url === this.request.url) return input;
    return isRequest(input) ? new Request(url, input) : url;
  }

  #takeInput(): RequestInfo | URL {
    const input = this.#input;
    const { body } = this.#init;
    const hasOwnBody = isRequest(input) && !body && input.method !== 'GET';
    this.#isBodySpent = hasOwnBody ? isStreaming(input) : isObject(body) && 'getReader' in body;
    return hasOwnBody && !this.#isBodySpent ? input.clone() : input;
  }
}

const ALREADY_SENT = Symbol();

/** The cache keeps only the headers that the app has listed, and most clients want a type. */
function fromTransferCache({ status, headers, body }: HttpResponse<Wire>): Response {
  const type = isObject(parseBody(body ?? '')) ? 'application/json' : 'text/plain';
  const response = new Response(body || null, { status, headers: { 'Content-Type': type } });
  for (const name of headers.keys()) response.headers.set(name, `${headers.getAll(name)}`);
  return response;
}

/** Not `instanceof`: Jest's jsdom has no `Request`. */
function isRequest(input: RequestInfo | URL): input is Request {
  return isObject(input) && 'method' in input;
}

/** `fetch` also reads inherited options, such as those of a `Request`, which a spread would lose. */
function plainCopyOf(options: Wire): RequestInit {
  const copy: Wire = {};
  for (const name in options) if (options[name] !== undefined) copy[name] = options[name];
  return copy;
}

/** A `Request` does not say that its body is a stream, but such a one refuses this mode. */
function isStreaming(request: Request): boolean {
  const copy = request.clone();
  const probe = tryOrUndefined(() => new Request(copy, { method: 'POST', mode: 'no-cors' }));
  (probe ?? copy).body?.cancel().catch(() => undefined);
  return !probe;
}

export function anyOf(
  own?: AbortSignal | null,
  ours?: AbortSignal,
): AbortSignal | null | undefined {
  return own && ours && 'any' in AbortSignal ? AbortSignal.any([own, ours]) : (own ?? ours);
}
