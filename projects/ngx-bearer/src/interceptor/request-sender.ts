import {
  HttpContext,
  HttpErrorResponse,
  type HttpHandlerFn,
  type HttpRequest,
} from '@angular/common/http';
import { Injectable, inject, untracked } from '@angular/core';
import { concatMap, defer, from } from 'rxjs';
import { ApiScope } from '../api/api-scope';
import { skipAuth } from '../api/skip-auth';
import { SETTINGS } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { Refresher } from '../session/refresher';
import { SessionState, type StoredSession } from '../session/session-state';
import { Scheduler } from '../session/scheduler';
import { type Events, ReplyReader } from './reply-reader';

type Request = HttpRequest<unknown>;

/** Takes one request through: hold, attach, replay once. */
@Injectable()
export class RequestSender {
  readonly #contract = inject(SETTINGS).contract;
  readonly #scope = inject(ApiScope);
  readonly #state = inject(SessionState);
  readonly #scheduler = inject(Scheduler);
  readonly #refresher = inject(Refresher);
  readonly #reader = inject(ReplyReader);

  deliver(request: Request, next: HttpHandlerFn): Events {
    if (!this.#scope.covers(request.url)) return next(request);
    // Deferred, so that a `retry` further up gets the token of that moment.
    return defer(() => {
      const good = this.#scheduler.good();
      if (good) return this.#send(request, next, good, true);

      const shown = untracked(this.#state.shown);
      if (shown === null) return this.#reader.send({ request, next });
      if (shown && !this.#attach(request, shown)) return next(request);
      // A caller that waited for a refresh is owed a token; any other may go bare.
      const owed = shown && this.#refresher.canRenew(shown);
      return this.#after(this.#scheduler.usable(), request, (session) => {
        if (session) return this.#send(request, next, session, true);
        if (owed) throw toHttpError(new AuthError('no-session'), request);
        return this.#reader.send({ request, next });
      });
    });
  }

  #send(request: Request, next: HttpHandlerFn, session: StoredSession, mayReplay: boolean): Events {
    const authorized = this.#attach(request, session);
    if (!authorized) return next(request);

    const replay = (refusal: HttpErrorResponse): Events => {
      const renewing = this.#refresher.renew(session, true).catch((failure: AuthError) => {
        if (failure.code !== 'rejected') throw failure;
        return null;
      });
      return this.#after(renewing, request, (renewed) => {
        if (!renewed) throw refusal;
        return this.#send(request, next, renewed, false);
      });
    };
    return this.#reader.send({
      request: authorized,
      next,
      session,
      recover: mayReplay ? replay : undefined,
    });
  }

  /** Goes on after a wait, with the session only if it is still the current sign-in. */
  #after(
    wait: Promise<StoredSession | null>,
    request: Request,
    then: (session: StoredSession | null) => Events,
  ): Events {
    return from(wait.catch((error: AuthError) => Promise.reject(toHttpError(error, request)))).pipe(
      concatMap((session) => then(session?.id === this.#state.current?.id ? session : null)),
    );
  }

  /** The request with the token, or nothing if the caller has set the token's header itself. */
  #attach(request: Request, { tokens }: StoredSession): Request | undefined {
    const { authorize, withCredentials } = this.#contract;
    const fields = Object.entries(authorize(tokens));
    let { headers, context } = request;
    for (const [name, value] of fields) {
      if (!request.headers.has(name)) headers = headers.set(name, value);
      else if (fields.length === 1 || value.includes(tokens.accessToken)) return undefined;
    }
    if (!fields.length) {
      // With no header to show for it, a parent HttpClient would handle the request again.
      context = new HttpContext();
      for (const key of request.context.keys()) context.set(key, request.context.get(key));
      skipAuth(context);
    }
    return request.clone({
      headers,
      context,
      withCredentials: withCredentials || undefined,
      transferCache: false,
    });
  }
}

/** Callers of HttpClient expect an `HttpErrorResponse`, also for a request that was never sent. */
function toHttpError(error: AuthError, { url }: Request): HttpErrorResponse {
  const { code, reply } = error;
  const outage = reply?.status && (reply.status >= 408 ? reply.status : 503);
  const status = code === 'rejected' || code === 'no-session' ? 401 : outage;
  return new HttpErrorResponse({ error, url, status, headers: reply?.headers });
}
