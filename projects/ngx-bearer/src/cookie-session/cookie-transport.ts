import {
  HttpErrorResponse,
  type HttpHandlerFn,
  type HttpRequest,
  HttpResponse,
  type HttpResponseBase,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { concatMap, defer, dematerialize, finalize, from, materialize, of } from 'rxjs';
import { ApiScope } from '../api/api-scope';
import { bodyOf, toHttpResponse } from '../api/to-reply';
import type { Call } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import type { Events } from '../interceptor/reply-reader';
import { toHttpError } from '../interceptor/to-http-error';
import { ifAllowed } from '../platform/if-allowed';
import type { StoredSession } from '../record/stored-session';
import { CurrentUser, Refresher, SessionState, shownIn } from '../session';
import { CookieTurns } from '../storage/cookie-turns';
import { isDoubtfulRefusal } from './cookie-contract';
import { Csrf } from './csrf';
import { isOwnerInDoubt } from './owner-in-doubt';

type Outgoing = HttpRequest<unknown>;
/** A request goes out once more at most. */
type Round = 'first' | 'last';

/** Sends the cookie and the CSRF token, and finds out what a doubtful refusal means. */
@Injectable()
export class CookieTransport {
  readonly #scope = inject(ApiScope);
  readonly #turns = inject(CookieTurns);
  readonly #csrf = inject(Csrf);
  readonly #state = inject(SessionState);
  readonly #refresher = inject(Refresher);
  readonly #user = inject(CurrentUser);

  /** A request of the app's. */
  sendRequest(request: Outgoing, next: HttpHandlerFn): Events {
    const session = shownIn(this.#state.now);
    const isReplaced = this.#user.watchForAnother();
    const isOver = (): boolean => !!session && !this.#state.latest(session);

    const sendNow = (round: Round): Events => {
      if (isOver() || isReplaced()) throw unauthorized(request);
      const token = this.#csrf.current;
      return this.#withAnswer(request, next, token, async (answer) => {
        if (!isDoubtfulRefusal(answer.status) && !isRedirected(request, answer)) return undefined;
        // An outage decides nothing, so the caller then gets the reply as it is.
        if (session && round === 'first')
          await this.#refresher.renew(session).catch(() => undefined);
        if (isOver()) throw unauthorized(request, answer);
        const newer = round === 'first' && (await this.#newerToken(request, answer, token));
        return newer ? send('last') : undefined;
      });
    };
    const send = (round: Round): Events =>
      session && this.#mayHaveChangedHands(session)
        ? from(this.#learnOwner(session, request)).pipe(concatMap(() => sendNow(round)))
        : sendNow(round);

    return defer(() =>
      this.#needsToken(request) && this.#csrf.needsFetch
        ? from(this.#csrf.fresh()).pipe(concatMap(() => send('first')))
        : send('first'),
    );
  }

  /** One of the library's own calls. "Who am I" follows them, or is the call itself. */
  sendCall(request: Outgoing, next: HttpHandlerFn, call: Call): Events {
    const send = (token: string | undefined, round: Round = 'first'): Events =>
      this.#withAnswer(request, next, token, async (answer) => {
        const isAway = isRedirected(request, answer);
        if (isAway && (call === 'profile' || call === 'api')) throw unauthorized(request, answer);
        // A form login redirects either way, and a logout may answer that nobody is signed in.
        if (isAway || (call === 'logout' && answer.status === 401)) return of(succeeded(answer));
        const newer = round === 'first' && (await this.#newerToken(request, answer, token, call));
        return newer ? send(newer, 'last') : undefined;
      });
    if (!this.#needsToken(request)) return send(undefined, 'last');
    // A logout goes out at once, since the app may leave the page.
    const { current, needsFetch } = this.#csrf;
    const isReady = !needsFetch || (call === 'logout' && current);
    const token$ = isReady ? of(current) : from(this.#csrf.fresh());
    return token$.pipe(
      concatMap((token) => send(token)),
      // Any of these may have changed whom the token is tied to.
      finalize(() => this.#csrf.markStale()),
    );
  }

  /** @param react - Gives what takes the answer's place, if anything. It is not asked about a plain success. */
  #withAnswer(
    request: Outgoing,
    next: HttpHandlerFn,
    token: string | undefined,
    react: (answer: HttpResponseBase) => Promise<Events | undefined>,
  ): Events {
    const outgoing = request.clone({
      withCredentials: (request.credentials ?? 'include') === 'include',
      setHeaders: this.#needsToken(request) ? this.#csrf.headersFor(token) : {},
    });
    const judge = (answer: HttpResponseBase, asItIs$: Events): Events =>
      from(react(answer)).pipe(concatMap((instead$) => instead$ ?? asItIs$));
    return next(outgoing).pipe(
      materialize(),
      concatMap((notice) => {
        const asItIs$ = of(notice).pipe(dematerialize());
        const answer = toHttpResponse(notice.error ?? notice.value);
        const isPlain = answer instanceof HttpResponse && !isRedirected(request, answer);
        const isAnswer = answer instanceof HttpResponse || answer instanceof HttpErrorResponse;
        return isAnswer && !isPlain ? judge(answer, asItIs$) : asItIs$;
      }),
    );
  }

  /** A login is under way, in any tab, or "who am I" has yet to answer after one. */
  #mayHaveChangedHands(session: StoredSession): boolean {
    const latest = this.#state.latest(session);
    return !!latest && (this.#turns.mustWait('refresh') || isOwnerInDoubt(latest));
  }

  async #learnOwner(session: StoredSession, request: Outgoing): Promise<void> {
    await this.#turns.during('refresh', () => this.#state.sync());
    const latest = this.#state.latest(session);
    if (!latest || !isOwnerInDoubt(latest)) return;
    await this.#refresher.renew(latest).catch((error: AuthError) => {
      throw toHttpError(error, request);
    });
  }

  #needsToken({ method, url }: Outgoing): boolean {
    return !['GET', 'HEAD', 'OPTIONS'].includes(method) && this.#scope.covers(url);
  }

  /** ASP.NET answers a stale token with a 400 that names no cause. Only a logout is safe to repeat then. */
  async #newerToken(
    request: Outgoing,
    { status }: HttpResponseBase,
    sent?: string,
    call?: Call,
  ): Promise<string | undefined> {
    const mayBeStale = status === 403 || status === 419 || (status === 400 && call === 'logout');
    return mayBeStale && this.#needsToken(request) ? this.#csrf.otherThan(sent) : undefined;
  }
}

/** The browser follows a redirect, so the sign of one to a login page is where the request ended up. */
function isRedirected(
  { url }: Outgoing,
  { url: finalUrl, status, headers }: HttpResponseBase,
): boolean {
  const isPage = status === 404 || /html/i.test(headers.get('Content-Type') ?? '');
  const placeOf = (each: string): string | undefined =>
    ifAllowed(() => new URL(each, document.baseURI).href.replace(/\/?([?#].*)?$/, ''));
  return isPage && !!finalUrl && placeOf(finalUrl) !== placeOf(url);
}

function unauthorized({ url }: Outgoing, answer?: HttpResponseBase): HttpErrorResponse {
  const error: unknown = answer ? bodyOf(answer) : new AuthError('no-session');
  return new HttpErrorResponse({ status: 401, url, headers: answer?.headers, error });
}

function succeeded({ url, headers }: HttpResponseBase): HttpResponse<unknown> {
  return new HttpResponse({ status: 200, url: url ?? undefined, headers });
}
