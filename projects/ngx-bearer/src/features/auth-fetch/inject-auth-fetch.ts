import type { HttpRequest } from '@angular/common/http';
import { EnvironmentInjector, inject, runInInjectionContext, untracked } from '@angular/core';
import { defer, filter, from, take, tap } from 'rxjs';
import {
  ApiScope,
  CurrentUser,
  ENTRANCE,
  type Events,
  Page,
  ReplyReader,
  RequestSender,
  SESSION_KIND,
  SESSION_VIEW,
  Timers,
  asSessionError,
  isSessionError,
} from '../../core';
import { FetchExchange, type Watch, anyOf } from './fetch-exchange';
import { peek, readForPage } from './peek';

/** For each app, the signal that aborts when its user is replaced. */
const userSignals = /* @__PURE__ */ new WeakMap<CurrentUser, AbortSignal>();

/**
 * A `fetch` that follows the interceptor's rules, for any client that takes one. As with `fetch`, a
 * 401 resolves. Call it in an injection context.
 *
 * @example
 * ```ts
 * readonly client = createClient({ baseUrl: '/api', fetch: injectAuthFetch() });
 * ```
 */
export function injectAuthFetch(): typeof fetch {
  const injector = inject(EnvironmentInjector);
  const entrance = inject(ENTRANCE);
  let deliver: ((exchange: FetchExchange) => Events) | undefined;

  return async (input, init) => {
    // The config may not be readable yet, and the call then goes as it is.
    deliver ??= runInInjectionContext(injector, () => entrance.sender() && delivery());
    if (!deliver) return fetch(input, init);
    const exchange = new FetchExchange(input, init);
    exchange.signal?.throwIfAborted();
    const outcome = await outcomeOf(deliver(exchange), exchange);
    const response = exchange.responseFor(outcome);
    return isSessionError(outcome) ? asSessionError(response) : response;
  };
}

function delivery(): (exchange: FetchExchange) => Events {
  const sender = inject(RequestSender);
  const scope = inject(ApiScope);
  const timers = inject(Timers);
  const entrance = inject(ENTRANCE);
  const { hasAmbientProof } = inject(SESSION_KIND);
  const { readsBodies } = inject(ReplyReader);
  const untilAnotherUser = userSignalSource();
  const isRendering = hasAmbientProof && !inject(Page).document;
  const readIfNeeded = readsBodies ? (response: Response) => peek(response, timers) : undefined;
  const read = isRendering ? readForPage : readIfNeeded;

  const isStatusEnough = !readsBodies && !hasAmbientProof;

  return (exchange) =>
    sender.deliver(
      exchange.request,
      entrance.withLastSteps((outgoing) =>
        defer(() => {
          if (!scope.covers(exchange.request.url)) return exchange.send(outgoing, {});
          const watch = { peek: read, signal: untilAnotherUser(), isStatusEnough };
          return hasAmbientProof
            ? sendUntilGivenUp(exchange, outgoing, watch)
            : exchange.send(outgoing, watch);
        }),
      ),
    );
}

/** A request that the library gives up must not go on, or its reply would still set cookies. */
function sendUntilGivenUp(
  exchange: FetchExchange,
  outgoing: HttpRequest<unknown>,
  watch: Watch,
): Events {
  const unwanted = new AbortController();
  const signal = anyOf(watch.signal, unwanted.signal) ?? undefined;
  return from(exchange.send(outgoing, { ...watch, signal })).pipe(
    tap({ unsubscribe: () => exchange.isAnswered || unwanted.abort() }),
  );
}

/** Resolves with the reply or the error. An abort also ends a wait for the token. */
function outcomeOf(events$: Events, exchange: FetchExchange): Promise<unknown> {
  const { signal } = exchange;
  return new Promise((resolve, reject) => {
    const subscription = events$.subscribe({ next: resolve, error: resolve });
    const abort = (): void => {
      subscription.unsubscribe();
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort);
    subscription.add(() => signal?.removeEventListener('abort', abort));
  });
}

function userSignalSource(): () => AbortSignal | undefined {
  const user = inject(CurrentUser);
  const { events$ } = inject(SESSION_VIEW);
  return () => {
    if (!untracked(user.session)) return undefined;
    const known = userSignals.get(user);
    if (known && !known.aborted) return known;
    const controller = new AbortController();
    events$.pipe(filter(user.watchForAnother()), take(1)).subscribe(() => controller.abort());
    userSignals.set(user, controller.signal);
    return controller.signal;
  };
}
