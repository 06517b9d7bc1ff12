import {
  HttpErrorResponse,
  type HttpEvent,
  type HttpHandlerFn,
  HttpResponseBase,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { tap } from 'rxjs';
import { ApiScope } from '../api/api-scope';
import { WRONG_ORDER } from '../api/explain-call';
import { toHttpResponse } from '../api/to-reply';

/** Dev mode only: says, once each, what an interceptor after ours does that keeps ours from working. */
@Injectable()
export class OrderCheck {
  readonly #scope = inject(ApiScope);
  readonly #said = new Set<string>();

  watch(next: HttpHandlerFn): HttpHandlerFn {
    return (request) => {
      const isKnown = !this.#scope.pending;
      const isOurs = this.#scope.covers(request.url);
      const checkUrl = (answer: unknown): void => {
        const url = answer instanceof HttpResponseBase && answer.url;
        if (isKnown && !isOurs && url && this.#scope.covers(url)) {
          this.#say(
            'a request went to the API without a token, because an interceptor after ours put the base URL in front.',
          );
        }
      };
      const checkError = (error: unknown): void => {
        checkUrl(error);
        const isAngulars = /\bNG0\d+/.test(`${(error as Error | undefined)?.message}`);
        if (isOurs && !isAngulars && !(toHttpResponse(error) instanceof HttpErrorResponse)) {
          this.#say(
            'an interceptor after ours replaced an HttpErrorResponse with an error of its own, so a 401 starts no refresh.',
          );
        }
      };
      return next(request).pipe(tap<HttpEvent<unknown>>({ next: checkUrl, error: checkError }));
    };
  }

  #say(cause: string): void {
    if (!this.#said.has(cause)) console.warn(`ngx-bearer: ${cause} ${WRONG_ORDER}`);
    this.#said.add(cause);
  }
}
