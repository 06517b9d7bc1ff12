import {
  HttpErrorResponse,
  type HttpHandlerFn,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { Observable, catchError, concatMap, defer, from, of } from 'rxjs';
import { asFailure, bodyOf, toHttpResponse, toReply } from '../api/to-reply';
import { SETTINGS } from '../config/settings';
import type { Reply, Verdict } from '../contract/auth-contract';
import { withoutXssiPrefix } from '../contract/parse-body';
import { standardContract } from '../contract/standard-contract';
import type { Events } from '../hooks';
import type { StoredSession } from '../record/stored-session';
import { SessionState } from '../session/session-state';
import { TokenSource } from '../session/token-source';

const STATUS_OF: Record<Verdict, number> = {
  unauthenticated: 401,
  forbidden: 403,
  unavailable: 503,
};

/** A longer download is no refusal, and is not read. */
export const MAX_REFUSAL_BYTES = 65_536;

type Answer = HttpResponse<unknown> | HttpErrorResponse;

/** One sending of a request. */
export interface Sending {
  request: HttpRequest<unknown>;
  next: HttpHandlerFn;
  /** Whose token it carries, if anyone's. */
  session?: StoredSession;
  /** Asks for JSON as text. Default: as the contract says. */
  plainText?: boolean;
  /** What to do if the token is refused. Without it, the caller gets the 401. */
  recover?: (refusal: HttpErrorResponse, reply: Reply) => Events;
  /** Asked as each event or error is about to reach the caller. Gives the error to take its place, if any. */
  veto?: () => unknown;
}

/** Shows each reply to the contract, and turns a refusal in any disguise into a 401 or 403. */
export class ReplyReader {
  readonly #contract = inject(SETTINGS).contract;
  readonly #state = inject(SessionState);
  readonly #tokens = inject(TokenSource);
  /** Whether the contract needs more of a reply than its status. */
  readonly readsBodies =
    this.#contract.classify !== standardContract.classify || !!this.#contract.readRenewal;

  send(sending: Sending): Events {
    const { request, next, veto } = sending;
    if (this.readsBodies) return passOn(this.#sendAndRead(sending), veto, rethrow);
    // The standard contract goes by the status alone, so a success needs no look.
    return passOn(next(request), veto, (error) => this.#judge(sending, asAnswer(error)));
  }

  #sendAndRead(sending: Sending): Events {
    const { request, next, plainText = this.#contract.plainText } = sending;
    const asText = plainText && request.responseType === 'json';
    return next(asText ? request.clone({ responseType: 'text' }) : request).pipe(
      catchError((error) => of(asAnswer(error))),
      concatMap((event) => {
        if (!(event instanceof HttpResponse || event instanceof HttpErrorResponse))
          return of(event);
        const body: unknown = bodyOf(event);

        // The fetch backend discards the text of a success that is not JSON. A GET may ask again.
        if (body instanceof SyntaxError && !this.#contract.classify(toReply(event), 'api')) {
          if (request.method === 'GET' && !asText)
            return this.#sendAndRead({ ...sending, plainText: true });
          if (ngDevMode)
            console.warn(
              'ngx-bearer: a reply was not JSON. If it may be a refusal, set `plainText: true` in the contract.',
            );
        }
        return binarySizeOf(body) > MAX_REFUSAL_BYTES
          ? this.#judge(sending, asText ? asJson(event) : event, body)
          : from(textOf(new Blob([body as BlobPart]))).pipe(
              concatMap((text) => this.#judge(sending, event, text)),
            );
      }),
    );
  }

  #judge({ session, recover }: Sending, answer: Answer, body?: unknown): Events {
    const reply = toReply(answer, body);
    const verdict = this.#contract.classify(reply, 'api');
    const status = statusFor(verdict, reply.status);
    if (status !== reply.status) answer = asFailure(answer, status, reply.body);

    if (verdict === 'forbidden' && session && this.#state.latest(session)) {
      this.#state.emit({ type: 'forbidden' });
    }
    this.#tokens.noteReply(reply, verdict === 'unauthenticated' ? undefined : session);
    if (answer instanceof HttpResponse) return of(answer);
    if (verdict === 'unauthenticated' && recover) return recover(answer, reply);
    throw answer;
  }
}

/** `tap` and `catchError` as one layer, since each layer adds to the cost of every request. */
function passOn(
  events$: Events,
  veto: Sending['veto'],
  onError: (error: unknown) => Events,
): Events {
  return new Observable((subscriber) =>
    events$.subscribe({
      next(event) {
        const error = veto?.();
        if (error) subscriber.error(error);
        else subscriber.next(event);
      },
      error: (error) =>
        defer(() => onError(error))
          .pipe(catchError((last) => rethrow(veto?.() ?? last)))
          .subscribe(subscriber),
      complete: () => subscriber.complete(),
    }),
  );
}

function rethrow(error: unknown): never {
  throw error;
}

function statusFor(verdict: Verdict | null, actual: number): number {
  if (!verdict) return actual;
  // An outage keeps its own status, unless that says success.
  if (verdict === 'unavailable' && actual >= 400) return actual;
  return STATUS_OF[verdict];
}

function binarySizeOf(body: unknown): number {
  if (body instanceof Blob) return body.size;
  return body instanceof ArrayBuffer ? body.byteLength : Infinity;
}

/** jsdom, in which apps run their unit tests, has no `Blob.text`. */
function textOf(blob: Blob): Promise<string> {
  if (ngDevMode && !(blob as Partial<Blob>).text) {
    return new Promise((resolve) => {
      const reader = new FileReader();
      reader.addEventListener('loadend', () => resolve(`${reader.result}`));
      reader.readAsText(blob);
    });
  }
  return blob.text();
}

/** Passes on any error that is not the server's answer. */
function asAnswer(error: unknown): HttpErrorResponse {
  const answer = toHttpResponse(error);
  if (answer instanceof HttpErrorResponse && answer.status) return answer;
  throw error;
}

/** What Angular would have made of a text response, had it been asked for JSON. */
function asJson(answer: Answer): Answer {
  if (answer instanceof HttpErrorResponse) return asFailure(answer);
  const text = answer.body;
  try {
    return typeof text === 'string'
      ? answer.clone({ body: JSON.parse(withoutXssiPrefix(text) || 'null') })
      : answer;
  } catch (error) {
    return asFailure(answer, answer.status, { error, text });
  }
}
