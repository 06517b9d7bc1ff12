import { PlatformLocation } from '@angular/common';
import {
  HttpErrorResponse,
  type HttpHandlerFn,
  type HttpHeaders,
  HttpParams,
  HttpRequest,
  HttpResponse,
  type HttpResponseBase,
} from '@angular/common/http';
import { Injectable, InjectionToken, REQUEST, inject } from '@angular/core';
import { catchError, map } from 'rxjs';
import { ApiScope, type Events, definedFields, isAuthCall } from '../../core';
import { type CookieSource, isRead } from '../cookie-session';
import { ServerResponse } from './server-response';
import type { VisitorJar } from './visitor-jar';

type Outgoing = HttpRequest<unknown>;

const MAX_REDIRECTS = 5;
/** Stands for the page's own origin, which only a header could tell. */
const OWN_ORIGIN = 'http://own.invalid';

export const API_ORIGIN = new InjectionToken<string | null>(ngDevMode ? 'apiOrigin' : '');

/** Takes the visitor's cookies to the first `apiUrl` and nowhere else, and the API's cookies back. */
@Injectable()
export class CookieForwarder implements CookieSource {
  readonly #page = inject(REQUEST, { optional: true });
  readonly #apiOrigin = inject(API_ORIGIN);
  readonly #scope = inject(ApiScope);
  readonly #response = inject(ServerResponse);
  readonly #basePath = new URL(inject(PlatformLocation).getBaseHrefFromDOM() || '/', OWN_ORIGIN)
    .pathname;

  /** Absent while nothing is forwarded. */
  jar?: VisitorJar;

  get cookies(): string {
    return this.jar?.header ?? '';
  }

  /** False for a relative `apiUrl` with no `apiOrigin`. */
  get knowsApi(): boolean {
    return !!this.#apiOrigin || /^https?:/i.test(this.#scope.urlOf(''));
  }

  carry(next: HttpHandlerFn): HttpHandlerFn {
    return (request) => {
      const target =
        this.jar && request.credentials !== 'omit' && this.#atApi(this.#resolve(request.url));
      return target ? this.#send(request, target, next) : next(request);
    };
  }

  /** Node would follow a redirect with the cookie, even out of `apiUrl`, and lose the cookies of that hop. */
  #send(request: Outgoing, target: URL, next: HttpHandlerFn, redirects = 0): Events {
    const outgoing = request.clone({
      url: target.href,
      setHeaders: definedFields({ Cookie: this.cookies || undefined, Referer: this.#page?.url }),
      redirect: 'manual',
      transferCache: false,
    });
    // The app sees its own URL, unless the request has ended elsewhere.
    const url = redirects ? target.href : request.url;
    return next(outgoing).pipe(
      map((event) =>
        event instanceof HttpResponse
          ? event.clone({ url, headers: this.#takeCookies(event) })
          : event,
      ),
      catchError((error: unknown) => {
        if (!(error instanceof HttpErrorResponse)) throw error;
        const headers = this.#takeCookies(error);
        const location = error.status >= 300 && error.status < 400 && headers.get('Location');
        if (!location || redirects === MAX_REDIRECTS)
          throw new HttpErrorResponse({ ...error, url, headers });
        return this.#follow(request, error.status, new URL(location, target), next, redirects + 1);
      }),
    );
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
    const target = this.#atApi(location);
    if (target) return this.#send(again, target, next, redirects);
    // "Who am I" has been sent to a login page.
    if (isAuthCall(request)) throw new HttpErrorResponse({ status: 401, url: request.url });
    return next(
      new HttpRequest('GET', location.href, {
        responseType: request.responseType,
        transferCache: false,
      }),
    );
  }

  #takeCookies({ headers }: HttpResponseBase): HttpHeaders {
    for (const line of headers.getAll('Set-Cookie') ?? []) {
      this.jar?.take(line, Date.now());
      this.#response.setCookie(line);
    }
    return headers.delete('Set-Cookie');
  }

  /** Where the server reaches this URL, if that is under the first `apiUrl`. */
  #atApi(url: URL): URL | undefined {
    const api = this.#resolve(this.#scope.urlOf(''));
    const origin = new URL(this.#apiOrigin ?? api).origin;
    const isUnder =
      [api.origin, origin].includes(url.origin) && `${url.pathname}/`.startsWith(api.pathname);
    const isSkipped = this.#scope.skips(api.origin.replace(OWN_ORIGIN, '') + url.pathname);
    return isUnder && !isSkipped ? new URL(origin + url.pathname + url.search) : undefined;
  }

  #resolve(url: string): URL {
    return new URL(url, OWN_ORIGIN + this.#basePath);
  }
}
