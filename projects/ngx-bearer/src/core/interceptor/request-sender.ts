import {
  type HttpErrorResponse,
  type HttpHandlerFn,
  type HttpRequest,
  HttpXsrfTokenExtractor,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { concatMap, defer, from } from 'rxjs';
import { ApiScope } from '../api/api-scope';
import { asSessionError } from '../api/session-error';
import { toHttpError } from '../api/to-reply';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import {
  type Events,
  REQUEST_TRANSPORT,
  REQUEST_WRAPPERS,
  SESSION_KIND,
  SESSION_VIEW,
  injectAll,
} from '../hooks';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { type StoredSession, isBare } from '../record/stored-session';
import { CurrentUser } from '../session/current-user';
import { SessionState } from '../session/session-state';
import { TokenSource } from '../session/token-source';
import { authorizerFor } from './authorizer';
import { withCurrentXsrf } from './current-xsrf';
import { RefusingPaths } from './refusing-paths';
import { ReplyReader } from './reply-reader';

type Request = HttpRequest<unknown>;

/** A request that renewals keep overtaking is sent at most this often. */
const MAX_SENDS = 4;

/** One request on its way through. */
interface Delivery {
  request: Request;
  next: HttpHandlerFn;
  startedAt: number;
  /** Whether another user has taken the place of the one who made it. */
  isReplaced(): boolean;
}

/** Takes one request through: hold, attach, replay. */
export class RequestSender {
  readonly #contract = inject(SETTINGS).contract;
  readonly #authorize = authorizerFor(this.#contract);
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #page = inject(Page);
  readonly #timers = inject(Timers);
  readonly #xsrf = inject(HttpXsrfTokenExtractor, { optional: true });
  readonly #scope = inject(ApiScope);
  readonly #state = inject(SessionState);
  readonly #view = inject(SESSION_VIEW);
  readonly #kind = inject(SESSION_KIND);
  readonly #user = inject(CurrentUser);
  readonly #tokens = inject(TokenSource);
  readonly #reader = inject(ReplyReader);
  readonly #transport = inject(REQUEST_TRANSPORT, { optional: true });
  readonly #wrappers = injectAll(REQUEST_WRAPPERS);
  readonly #refusingPaths = new RefusingPaths();

  deliver(request: Request, handler: HttpHandlerFn): Events {
    const next = withCurrentXsrf(request, handler, this.#xsrf);
    const isReplaced = this.#user.watchForAnother();
    const { pending } = this.#scope;
    if (!pending || this.#scope.skips(request.url)) return this.#route(request, next, isReplaced);
    // A guest's request gets no token, so it need not wait for the API's address.
    const isGuest = this.#state.until(() => this.#state.now.phase === 'signed-out');
    const known = this.#timers
      .within(this.#timeoutMs, Promise.race([pending, isGuest]))
      .catch(() => {
        if (ngDevMode) {
          console.warn(
            'ngx-bearer: a request went without a token, since the promised apiUrl has not come. If it loads that URL, give it the context skipAuth().',
          );
        }
      });
    return from(known).pipe(
      concatMap(() => this.#page.inContext(() => this.#route(request, next, isReplaced))),
    );
  }

  #route(request: Request, handler: HttpHandlerFn, isReplaced: () => boolean): Events {
    if (!this.#scope.covers(request.url)) return handler(request);
    const transport = this.#transport;
    const next: HttpHandlerFn = transport
      ? (outgoing) => transport.send(outgoing, handler)
      : handler;
    // Deferred, so that a `retry` further up gets the token of that moment.
    const sending$ = defer(() => {
      if (isReplaced()) throw noSession(request);
      const delivery = { request, next, startedAt: Date.now(), isReplaced };
      const session = this.#tokens.sendableNow(delivery.startedAt);
      return session ? this.#send(delivery, session) : this.#sendAfterRenewal(delivery);
    });
    return this.#wrappers.reduce((inner$, wrap) => wrap(inner$, request), sending$);
  }

  #sendAfterRenewal(delivery: Delivery): Events {
    const { request, next, isReplaced } = delivery;
    const { phase, session } = this.#state.now;
    if (phase === 'signed-out' && !this.#tokens.renewsAtNextUse())
      return this.#reader.send(delivery);
    const expired = phase === 'signed-in' ? session : undefined;
    if (expired && !this.#authorize(request, expired.tokens)) return next(request);

    // Without a network, the HTTP cache or a service worker may still answer a GET.
    const forCache = (): StoredSession | undefined => {
      const latest = this.#state.session;
      const isOwn =
        latest && !isBare(latest) && !isReplaced() && latest.id === (session ?? latest).id;
      return request.method === 'GET' && isOwn && this.#tokens.isCutOff(latest)
        ? latest
        : undefined;
    };
    const cutOff = expired && forCache();
    if (cutOff) return this.#send(delivery, cutOff);

    // A request that waited for a refresh must have a token. Any other may go without one.
    const requiresToken = expired && this.#kind.renewable(expired) !== 'never';
    const veto = expired && vetoForNextUser(request, isReplaced);
    const sendable = this.#tokens
      .whenSendable()
      .catch((error) => forCache() ?? Promise.reject(error));
    return this.#after(sendable, request, (renewed) => {
      if (renewed && !isReplaced()) return this.#send(delivery, renewed);
      // Even a bare request may act for whoever has signed in meanwhile.
      const isSuperseded = !!expired && this.#isSuperseded(expired);
      if (isSuperseded && this.#mayBeBack(isReplaced)) return this.#sendAfterRenewal(delivery);
      if (requiresToken || isSuperseded || isReplaced() || this.#view.isLocked?.())
        throw noSession(request);
      return this.#reader.send({ ...delivery, veto, recover: this.#fail });
    });
  }

  /** @param hadOwnRefresh - This is a replay, and no refresh was under way when the last send went out. */
  #send(delivery: Delivery, session: StoredSession, sends = 1, hadOwnRefresh?: boolean): Events {
    const { request, next } = delivery;
    const authorized = this.#authorize(request, session.tokens);
    if (!authorized) return next(request);

    // A request that was made during the restore gets its owner here.
    const isReplaced = this.#user.watchForAnother();
    const recover = (refusal: HttpErrorResponse, reply: Reply): Events => {
      if (this.#transport) return this.#transport.recover(refusal, reply, session);
      if (sends === MAX_SENDS) throw refusal;
      // If the token was got for this very request, another refresh would not help.
      const wasFresh = hadOwnRefresh && session.receivedAt >= delivery.startedAt;
      const isInVain = wasFresh || this.#refusingPaths.isHopeless(request);
      const newer =
        isInVain && !this.#contract.endsSession?.(reply)
          ? this.#tokens.newerThan(session)
          : this.#tokens.replaceRefused(session, reply);
      return this.#after(newer, request, (renewed) => {
        if (renewed) return this.#send(delivery, renewed, sends + 1, !session.leasedAt);
        if (this.#isSuperseded(session) && this.#mayBeBack(isReplaced))
          return this.#sendAfterRenewal({ ...delivery, isReplaced });
        if (wasFresh) this.#refusingPaths.noteRefreshInVain(request);
        return this.#fail(refusal);
      });
    };
    const veto = vetoForNextUser(request, isReplaced);
    const events$ = this.#reader.send({ request: authorized, next, session, recover, veto });
    return this.#refusingPaths.watch(request, events$);
  }

  readonly #fail = (refusal: HttpErrorResponse): never => {
    throw this.#state.now.endReason ? asSessionError(refusal) : refusal;
  };

  /** Whether a new sign-in has taken this one's place. */
  #isSuperseded(session: StoredSession): boolean {
    return !!this.#state.session && !this.#state.latest(session);
  }

  /** Whether the new sign-in is, or may yet prove to be, of the user who made the request. */
  #mayBeBack(isReplaced: () => boolean): boolean {
    return !isReplaced() && this.#state.now.phase !== 'signed-out';
  }

  /** Goes on after a wait, with the session only if it is still the current sign-in. */
  #after(
    wait: Promise<StoredSession | undefined>,
    request: Request,
    then: (session?: StoredSession) => Events,
  ): Events {
    return from(wait.catch((error: AuthError) => Promise.reject(toHttpError(error, request)))).pipe(
      concatMap((session) =>
        this.#page.inContext(() => then(session && this.#state.latest(session))),
      ),
    );
  }
}

/** One user's data, or failure, must not reach the page of the next. */
function vetoForNextUser(
  request: Request,
  isReplaced: () => boolean,
): () => HttpErrorResponse | undefined {
  return () => (isReplaced() ? noSession(request) : undefined);
}

function noSession(request: Request): HttpErrorResponse {
  return toHttpError(new AuthError('no-session'), request);
}
