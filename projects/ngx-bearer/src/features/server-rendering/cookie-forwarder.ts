import {
  HttpErrorResponse,
  type HttpHandlerFn,
  HttpHeaders,
  HttpParams,
  HttpRequest,
  HttpResponse,
  type HttpResponseBase,
} from '@angular/common/http';
import { Injectable, REQUEST, inject } from '@angular/core';
import {
  EMPTY,
  type Observable,
  catchError,
  concatMap,
  defaultIfEmpty,
  filter,
  map,
  of,
} from 'rxjs';
import { type Events, definedFields, isAuthCall } from '../../core';
import { type CookieSource, isRead } from '../cookie-session';
import { ApiAddress } from './api-address';
import { ServerResponse } from './server-response';
import { readSetCookie } from './set-cookie';
import type { VisitorJar } from './visitor-jar';

type Outgoing = HttpRequest<unknown>;

const MAX_REDIRECTS = 5;
/** Angular leaves `X-Forwarded-For` on a request only if the app trusts its own proxy. */
const OF_THE_VISITOR = ['User-Agent', 'Accept-Language', 'X-Forwarded-For'];

/** Speaks to the first `apiUrl` as a reverse proxy does. The visitor's cookies go nowhere else. */
@Injectable()
export class CookieForwarder implements CookieSource {
  readonly #page = inject(REQUEST, { optional: true });
  readonly #address = inject(ApiAddress);
  readonly #response = inject(ServerResponse);
  /** Absent while nothing is forwarded. */
  jar?: VisitorJar;

  get cookies(): string {
    return this.jar?.headerFor(this.#address.page.pathname) ?? '';
  }

  carry(next: HttpHandlerFn): HttpHandlerFn {
    return (request) => {
      const mayCarry = this.jar && request.credentials !== 'omit';
      const target = mayCarry && this.#address.inner(this.#address.resolve(request.url));
      if (!target) return next(request);
      const toApi = (): Events => this.#send(request, target, next);
      const mayBeOwn =
        isRead(request) && !isAuthCall(request) && this.#address.mayBeOwnFile(target);
      if (!mayBeOwn) return toApi();
      return this.#ownFile(request, next).pipe(concatMap((file) => (file ? of(file) : toApi())));
    };
  }

  /** Asks the app's own server, with no cookie. A file has a date, which a route such as `/posts.json` lacks. */
  #ownFile(request: Outgoing, next: HttpHandlerFn): Observable<HttpResponse<unknown> | undefined> {
    const { pathname, search } = this.#address.resolve(request.url);
    return next(request.clone({ url: this.#address.page.origin + pathname + search })).pipe(
      filter((event) => event instanceof HttpResponse),
      filter(({ headers }) => headers.has('Last-Modified')),
      map((file) => file.clone({ url: request.url })),
      catchError(() => EMPTY),
      defaultIfEmpty(undefined),
    );
  }

  /** Node would follow a redirect with the cookie, even out of `apiUrl`, and lose the cookies of that hop. */
  #send(request: Outgoing, target: URL, next: HttpHandlerFn, redirects = 0): Events {
    const setHeaders = this.#headersFor(request, target);
    const outgoing = request.clone({ url: target.href, setHeaders, redirect: 'manual' });
    // The app sees its own URL, unless the request has ended elsewhere.
    const url = redirects ? this.#address.outer(target).href + target.search : request.url;
    return next(outgoing).pipe(
      map((event) =>
        event instanceof HttpResponse
          ? event.clone({ url, headers: this.#takeCookies(event, target) })
          : event,
      ),
      catchError((error: unknown) => {
        if (!(error instanceof HttpErrorResponse)) throw error;
        const headers = this.#takeCookies(error, target);
        const to = error.status >= 300 && error.status < 400 && headers.get('Location');
        const location = to ? new URL(to, target) : undefined;
        if (!location || redirects === MAX_REDIRECTS || isToHttps(target, location))
          throw new HttpErrorResponse({ ...error, url, headers });
        return this.#follow(request, error.status, location, next, redirects + 1);
      }),
    );
  }

  #headersFor({ headers }: Outgoing, target: URL): Record<string, string> {
    const { origin, host, protocol } = this.#address.outer(target);
    const passed = OF_THE_VISITOR.filter((name) => !headers.has(name));
    return definedFields({
      ...Object.fromEntries(passed.map((name) => [name, this.#page?.headers.get(name)])),
      ...(origin !== target.origin && {
        'X-Forwarded-Host': host,
        'X-Forwarded-Proto': protocol.slice(0, -1),
      }),
      Cookie: this.jar?.headerFor(target.pathname) || undefined,
      Referer: this.#page?.url,
    });
  }

  #follow(
    request: Outgoing,
    status: number,
    location: URL,
    next: HttpHandlerFn,
    redirects: number,
  ): Events {
    const keepsMethod = status >= 307 || isRead(request);
    const again = request.clone({
      params: new HttpParams(),
      ...(!keepsMethod && { method: 'GET', body: null }),
    });
    const target = this.#address.inner(location);
    if (target) return this.#send(again, target, next, redirects);
    // "Who am I" has been sent to a login page.
    if (isAuthCall(request)) throw new HttpErrorResponse({ status: 401, url: request.url });
    // Of its headers, one may hold the CSRF token.
    const type = keepsMethod ? request.headers.get('Content-Type') : null;
    const headers = new HttpHeaders(type ? { 'Content-Type': type } : {});
    return next(again.clone({ url: location.href, headers }));
  }

  #takeCookies({ headers }: HttpResponseBase, target: URL): HttpHeaders {
    const lines = headers.getAll('Set-Cookie');
    for (const line of lines ?? []) {
      const cookie = readSetCookie(line, this.#address.outer(target), Date.now());
      if (!cookie) continue;
      this.jar?.take(cookie);
      this.#response.setCookie(cookie.forVisitor);
    }
    return lines ? headers.delete('Set-Cookie') : headers;
  }
}

/** The API does not believe `X-Forwarded-Proto`. That is no word on the session, and leads nowhere. */
function isToHttps(target: URL, location: URL): boolean {
  const isSamePlace = location.pathname === target.pathname;
  return isSamePlace && target.protocol === 'http:' && location.protocol === 'https:';
}
