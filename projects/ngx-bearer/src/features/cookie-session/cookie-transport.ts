import {
  HttpErrorResponse,
  type HttpHandlerFn,
  type HttpRequest,
  type HttpHeaders,
  HttpResponse,
  type HttpResponseBase,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { concatMap, dematerialize, finalize, from, materialize, of } from 'rxjs';
import {
  ApiScope,
  AuthError,
  type Call,
  type Events,
  type LoginStep,
  SessionState,
  bodyOf,
  tryOrUndefined,
  toHttpResponse,
  toReply,
} from '../../core';
import { COOKIE_CONTRACT } from './cookie-contract';
import { COOKIE_SOURCE } from './cookie-source';
import { Csrf } from './csrf';
import { OpenRequests, isRead } from './open-requests';
import { Redirects, endedAtPage, endedElsewhere } from './redirects';
import { ReusedReplies } from './reused-replies';

type Outgoing = HttpRequest<unknown>;
/** A request goes out once more at most. */
export type Round = 'first' | 'last';

/** Sends the cookie and the CSRF token, and reads a redirect for what it means. */
@Injectable()
export class CookieTransport {
  readonly #scope = inject(ApiScope);
  readonly #state = inject(SessionState);
  readonly #open = inject(OpenRequests);
  readonly #csrf = inject(Csrf);
  readonly #source = inject(COOKIE_SOURCE, { optional: true });
  readonly #redirects = inject(Redirects);
  readonly #reused = inject(ReusedReplies);
  readonly #headers = Object.entries(inject(COOKIE_CONTRACT).headers ?? {});

  /**
   * One of the library's own calls. "Who am I" follows them, or is the call itself.
   *
   * @param step - The one that a login answers. Don't fetch a CSRF token in mid-step: it would mask an expired step.
   */
  sendCall(request: Outgoing, next: HttpHandlerFn, call: Call, step?: LoginStep): Events {
    const send = (token: string | undefined, round: Round = 'first'): Events =>
      this.withAnswer(request, next, token, async (answer) => {
        const isAway =
          call === 'login'
            ? isLoginRedirected(request, answer)
            : await this.isSentAway(request, answer);
        if (isAway && (call === 'profile' || call === 'api')) throw unauthorized(request, answer);
        // A form login redirects either way, and a logout may answer that nobody is signed in.
        if (isAway || (call === 'logout' && answer.status === 401))
          return of(succeeded(request, answer));
        if (tryOrUndefined(() => step?.isOver?.(toReply(answer)))) return undefined;
        const newer = round === 'first' && (await this.newerToken(request, answer, token, call));
        return newer ? send(newer, 'last') : undefined;
      });
    // Until somebody is shown, "who am I" must go on: a logout learns from it that there is a cookie.
    if (call === 'profile' && this.#state.now.phase === 'signed-in') next = this.#open.watch(next);
    if (!this.needsToken(request)) return send(undefined, 'last');
    // A logout goes out at once, since the app may leave the page.
    const { current, needsFetch } = this.#csrf;
    const isReady = !needsFetch || (call === 'logout' && current) || !!step?.isOver;
    const token$ = isReady ? of(current) : from(this.#csrf.fresh());
    return token$.pipe(
      concatMap((token) => send(token)),
      // Any of these may have changed whom the token is tied to.
      finalize(() => this.#csrf.markStale()),
    );
  }

  /** @param react - Gives what takes the answer's place, if anything. It is not asked about a plain success. */
  withAnswer(
    request: Outgoing,
    next: HttpHandlerFn,
    token: string | undefined,
    react: (answer: HttpResponseBase) => Promise<Events | undefined>,
  ): Events {
    if (!isRead(request)) this.#reused.drop();
    const lacking = this.#headers.filter(([name]) => !request.headers.has(name));
    const outgoing = request.clone({
      withCredentials: (request.credentials ?? 'include') === 'include',
      // `ReusedReplies` has shown it to the cache already.
      transferCache: false,
      setHeaders: {
        ...(this.#scope.covers(request.url) && Object.fromEntries(lacking)),
        ...(this.needsToken(request) && this.#csrf.headersFor(token)),
      },
    });
    const judge = (answer: HttpResponseBase, asItIs$: Events): Events =>
      from(react(answer)).pipe(concatMap((instead$) => instead$ ?? asItIs$));
    return (this.#source?.carry(next) ?? next)(outgoing).pipe(
      materialize(),
      concatMap((notice) => {
        const asItIs$ = of(notice).pipe(dematerialize());
        const answer = toHttpResponse(notice.error ?? notice.value);
        const isPlain = answer instanceof HttpResponse && !endedElsewhere(request, answer);
        const isAnswer = answer instanceof HttpResponse || answer instanceof HttpErrorResponse;
        return isAnswer && !isPlain ? judge(answer, asItIs$) : asItIs$;
      }),
    );
  }

  /** Whether the answer is a redirect to a login page, on this site or another. */
  async isSentAway(request: Outgoing, answer: HttpResponseBase): Promise<boolean> {
    return endedAtPage(request, answer) || this.#redirects.ledOffSite(answer);
  }

  needsToken(request: Outgoing): boolean {
    return !isRead(request) && this.#scope.covers(request.url);
  }

  /** ASP.NET answers a stale token with a 400 that names no cause. Only a logout is safe to repeat then. */
  async newerToken(
    request: Outgoing,
    { status }: HttpResponseBase,
    sent?: string,
    call?: Call,
  ): Promise<string | undefined> {
    const mayBeStale = this.#csrf.mayBeRefusedWith(status) || (status === 400 && call === 'logout');
    return mayBeStale && this.needsToken(request) ? this.#csrf.otherThan(sent) : undefined;
  }
}

/** The page that a login leads to may answer anything. These statuses are those of a login route that has moved. */
function isLoginRedirected(request: Outgoing, answer: HttpResponseBase): boolean {
  const isRefusal = [400, 401, 422, 429].includes(answer.status);
  return isRefusal
    ? endedAtPage(request, answer)
    : !!answer.status && endedElsewhere(request, answer);
}

export function unauthorized(request: Outgoing, answer?: HttpResponseBase): HttpErrorResponse {
  const error: unknown = answer ? bodyOf(answer) : new AuthError('no-session');
  const headers = answer && headersOf(request, answer);
  return new HttpErrorResponse({ status: 401, url: request.url, headers, error });
}

/** `Location` tells the contract that the call was redirected. */
function headersOf(request: Outgoing, answer: HttpResponseBase): HttpHeaders {
  const { url, headers } = answer;
  return url && endedElsewhere(request, answer) ? headers.set('Location', url) : headers;
}

function succeeded(request: Outgoing, answer: HttpResponseBase): HttpResponse<unknown> {
  const url = answer.url ?? undefined;
  const headers = headersOf(request, answer);
  const body: unknown = answer.ok && !endedAtPage(request, answer) ? bodyOf(answer) : null;
  return new HttpResponse({ status: 200, url, headers, body });
}
