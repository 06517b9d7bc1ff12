import {
  type HttpErrorResponse,
  type HttpEvent,
  type HttpHandlerFn,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { Injectable, inject, untracked } from '@angular/core';
import { Observable, tap } from 'rxjs';
import {
  ApiScope,
  type Events,
  type Reply,
  RequestSender,
  SESSION_VIEW,
  SessionState,
  type StoredSession,
  TokenSource,
  newId,
} from '../../core';
import type { RequestStep } from './trace-entry';
import { describeAnswer } from './traced-calls';
import { Tracer } from './tracer';

const isRefusal = (status: number): boolean => status === 401 || status === 403;

/** Reports each request under `apiUrl`, step by step. */
@Injectable()
export class TracedRequestSender extends RequestSender {
  readonly #tracer = inject(Tracer);
  readonly #scope = inject(ApiScope);
  readonly #state = inject(SessionState);
  readonly #view = inject(SESSION_VIEW);

  override deliver(request: HttpRequest<unknown>, next: HttpHandlerFn): Events {
    const isOurs = (): boolean => this.#scope.covers(request.url);
    if (!this.#scope.pending && !isOurs()) return super.deliver(request, next);

    const title = `${request.method} ${this.#tracer.pathOf(request.url)}`;
    let id = '';
    let steps: RequestStep[] = [];
    const add = (step: RequestStep, status?: number): void => {
      if (steps.at(-1) !== step) steps = [...steps, step];
      if (isOurs()) this.#tracer.entries$.next({ id, kind: 'request', title, steps, status });
    };
    const noteLock = (): void => {
      if (steps.at(-1) === 'refused' && untracked(() => this.#view.isLocked?.())) add('held');
    };
    const noteRefusal = ({ status }: HttpErrorResponse): void => {
      if (!isRefusal(status)) return;
      add('refused');
      noteLock();
    };
    const events$ = super.deliver(request, (outgoing) => {
      const isReplay = steps.includes('sent');
      if (isReplay && steps.at(-1) !== 'held') add('refused');
      add(isReplay ? 'replayed' : 'sent');
      return next(outgoing).pipe(tap({ error: noteRefusal }));
    });

    return new Observable<HttpEvent<unknown>>((subscriber) => {
      // A `retry` further up subscribes again, and that is a new entry.
      [id, steps] = [newId(), []];
      const watcher = {
        next: (event: unknown) => event instanceof HttpResponse && add('done', event.status),
        error: ({ status }: HttpErrorResponse) =>
          add(isRefusal(status) ? 'refused' : 'failed', status),
        unsubscribe: () => steps.includes('done') || add('cancelled'),
      };
      const subscription = events$.pipe(tap<HttpEvent<unknown>>(watcher)).subscribe(subscriber);
      subscription.add(this.#state.changes$.subscribe(noteLock));
      // With a good token, a request is sent at once.
      if (!steps.length) add('held');
      return subscription;
    });
  }
}

/** Notes why the server refused a token, in case the session ends of it. */
@Injectable()
export class TracedTokenSource extends TokenSource {
  readonly #tracer = inject(Tracer);

  override replaceRefused(
    refused: StoredSession,
    reply?: Reply,
  ): Promise<StoredSession | undefined> {
    const tracer = this.#tracer;
    const where = reply?.url ? ` at ${tracer.pathOf(reply.url)}` : '';
    const answer = reply
      ? describeAnswer(reply.status, tracer.messageIn(reply))
      : 'as the app told getAccessToken';
    const refusal = `The server refused the token${where} (${answer}).`;
    tracer.noteTrouble(refused.tokens.accessToken, { refusal });
    return super.replaceRefused(refused, reply);
  }
}
