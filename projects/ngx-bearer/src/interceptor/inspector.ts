import {
  HttpErrorResponse,
  type HttpEvent,
  type HttpHandlerFn,
  type HttpRequest,
  HttpResponse,
  type HttpResponseBase,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { type Observable, catchError, concatMap, of } from 'rxjs';
import { bodyOf, toReply } from '../api/to-reply';
import { SETTINGS } from '../config/settings';
import type { Verdict } from '../contract/auth-contract';
import { standardContract } from '../contract/standard-contract';
import { Renewal } from '../session/renewal';
import { SessionState, type StoredSession } from '../session/session-state';

const STATUS_OF: Record<Verdict, number> = {
  unauthenticated: 401,
  forbidden: 403,
  unavailable: 503,
};

/** A longer download is no refusal, and is not read. */
const MAX_REFUSAL_BYTES = 65_536;

type Events = Observable<HttpEvent<unknown>>;

/** Shows each reply to the contract, and turns a refusal in any disguise into a 401 or 403. */
@Injectable()
export class Inspector {
  readonly #contract = inject(SETTINGS).contract;
  readonly #state = inject(SessionState);
  readonly #renewal = inject(Renewal);
  readonly #refusals = new WeakSet<object>();
  /** The standard contract goes by the status alone, so a success needs no look. */
  readonly #readsBodies =
    this.#contract.classify !== standardContract.classify || !!this.#contract.readRenewal;

  /** Whether an error from `send` says that the token was refused. */
  refusedToken(error: unknown): boolean {
    return this.#refusals.has(error as object);
  }

  send(
    request: HttpRequest<unknown>,
    next: HttpHandlerFn,
    session: StoredSession,
    plainText = this.#contract.plainText,
  ): Events {
    const asText = plainText && request.responseType === 'json';
    const events$ = next(asText ? request.clone({ responseType: 'text' }) : request).pipe(
      catchError((error: unknown) => {
        if (!(error instanceof HttpErrorResponse && error.status)) throw error;
        return of(error);
      }),
    );
    return events$.pipe(
      concatMap((event) => {
        const failed = event instanceof HttpErrorResponse;
        if (!failed && !(this.#readsBodies && event instanceof HttpResponse)) return of(event);

        const body = bodyOf(event);
        // The fetch backend discards the text of a success that is not JSON. A GET may ask again.
        if (
          this.#readsBodies &&
          body instanceof SyntaxError &&
          !this.#contract.classify(toReply(event), 'api')
        ) {
          if (request.method === 'GET' && !asText) return this.send(request, next, session, true);
          if (ngDevMode)
            console.warn(
              'ngx-bearer: a reply was not JSON. If it may be a refusal, set `plainText: true` in the contract.',
            );
        }
        const judge = (text?: string): HttpResponse<unknown> => {
          const response = this.#judge(asText ? asJson(event) : event, text ?? body, session);
          if (response instanceof HttpErrorResponse) throw response;
          return response;
        };
        const binary =
          this.#readsBodies &&
          (body?.size ?? body?.byteLength) <= MAX_REFUSAL_BYTES &&
          (body instanceof Blob || body instanceof ArrayBuffer);
        return binary ? new Blob([body]).text().then(judge) : of(judge());
      }),
    );
  }

  #judge(
    response: HttpResponse<unknown> | HttpErrorResponse,
    body: unknown,
    session: StoredSession,
  ): HttpResponse<unknown> | HttpErrorResponse {
    const reply = toReply(response, body);
    const verdict = this.#contract.classify(reply, 'api');
    if (verdict !== 'unauthenticated') {
      this.#renewal.adoptFrom(reply, session).catch((error: unknown) => {
        if (ngDevMode) console.warn(`ngx-bearer: a renewed token was not adopted. ${error}`);
      });
    }
    if (!verdict || (verdict === 'unavailable' && reply.status >= 400)) return response;

    const status = STATUS_OF[verdict];
    const error = reply.status === status ? response : withStatus(response, status, reply.body);
    if (verdict === 'unauthenticated') this.#refusals.add(error);
    if (verdict === 'forbidden' && this.#state.current?.id === session.id)
      this.#state.emit({ type: 'forbidden' });
    return error;
  }
}

function withStatus(
  { headers, url }: HttpResponseBase,
  status: number,
  error: unknown,
): HttpErrorResponse {
  return new HttpErrorResponse({ error, headers, status, url: url ?? undefined });
}

/** What Angular would have made of a text response, had it been asked for JSON. */
function asJson(
  response: HttpResponse<unknown> | HttpErrorResponse,
): HttpResponse<unknown> | HttpErrorResponse {
  if (response instanceof HttpErrorResponse)
    return withStatus(response, response.status, toReply(response).body);
  const text = response.body;
  try {
    return typeof text === 'string'
      ? response.clone({ body: JSON.parse(text || 'null') })
      : response;
  } catch (error) {
    return withStatus(response, response.status, { error, text });
  }
}
