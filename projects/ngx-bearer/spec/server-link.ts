import { FetchBackend, HttpBackend, HttpClient, HttpRequest } from '@angular/common/http';
import { Injector, inject, runInInjectionContext } from '@angular/core';
import {
  AuthConfig,
  AuthFeature,
  ReauthenticationOptions,
  injectLogin,
  withCookieSession,
  withGuestRetry,
  withIdleTimeout,
  withLegacySession,
  withReauthentication,
  withRefreshWorker,
  withReloadOnUserChange,
  withStepUp,
  withUserInitializer,
} from 'ngx-bearer';
import { EMPTY, catchError } from 'rxjs';
import { FakeBrowser } from './fake-browser';
import { Exchange } from './fake-network';
import { installWorker } from './fake-worker';
import { SetUp } from './set-ups';
import { Answer, CODE, PASSWORD, StrictServer } from './strict-server';

export const IDLE_MS = 900_000;
const OLD_KEY = 'old-login';

const readStep = ({ body }) =>
  body?.codeFor
    ? {
        kind: 'totp',
        answer: ({ code }) => ({ url: '/code', body: { username: body.codeFor, code } }),
      }
    : null;

const readStepUp = ({ body }) =>
  body?.demand
    ? { kind: 'confirm', answer: (fields) => ({ url: '/confirm', body: fields }) }
    : null;

/** As a login form does, with the code if the server asks for one. */
export async function signInByForm(injector: Injector, username: string) {
  const form = runInInjectionContext(injector, injectLogin);
  return (await form.submit({ username, password: PASSWORD })) || form.answer({ code: CODE });
}

/** A request that the server has acted on, and whose answer is on its way back. */
export interface Flight {
  exchange: Exchange;
  answer: Answer;
  sentAt: number;
}

/** Puts a cookie jar, an HTTP cache and the strict server behind the fake browser's network. */
export class ServerLink {
  readonly server: StrictServer;
  readonly flights: Flight[] = [];
  cookie = '';
  /** How long an answer takes. With `Infinity`, it waits for `land`. */
  latency: (request: HttpRequest<any>) => number = () => 20;
  /** Answers in the server's place, as a proxy does, if it returns anything. */
  intercept?: (request: HttpRequest<any>) => Answer | undefined;
  /** Sees each request that reaches the server. */
  onFlight?: (flight: Flight) => void;
  onLanding?: (flight: Flight) => void;
  private readonly cache = new Map<string, { answer: Answer; until: number }>();
  private readonly removeWorker?: () => void;

  constructor(
    readonly browser: FakeBrowser,
    readonly setUp: SetUp,
  ) {
    this.server = new StrictServer(setUp);
    browser.standsInForIndexedDb = setUp.session === 'cookie session';
    if (setUp.webLocks) browser.useWebLocks();
    browser.storeMs = setUp.slowStore ? 5 : 0;
    browser.network.onRequest = (exchange) => this.send(exchange);
    if (setUp.worker) this.removeWorker = installWorker(browser.network);
  }

  get config(): Partial<AuthConfig> {
    const { session, profile, onDemand, skipInterceptors } = this.setUp;
    const common = { renewal: onDemand ? 'on-demand' : 'ahead', skipInterceptors } as const;
    if (session === 'cookie session') return { ...common, paths: { profile: '/me' } };
    return {
      ...common,
      storage: session === 'token' ? 'persistent' : 'memory',
      contract: {
        withCredentials: session !== 'token',
        readStep,
        readStepUp,
        profile: profile ? () => ({ url: '/me' }) : null,
      },
    };
  }

  features(lockOptions?: ReauthenticationOptions): AuthFeature[] {
    const { session, worker, lock, idle, guestRetry, initializer, reload } = this.setUp;
    const csrf = { header: 'X-CSRF', url: '/csrf', read: ({ body }) => body.token };
    const loadMenu = () =>
      inject(HttpClient)
        .get('/api/menu')
        .pipe(catchError(() => EMPTY));
    return [
      session === 'cookie session' && withCookieSession({ csrf, readStep, readStepUp }),
      this.setUp.oldSession && withLegacySession([OLD_KEY]),
      this.setUp.stepUp && withStepUp(),
      guestRetry && withGuestRetry(),
      initializer && withUserInitializer(loadMenu),
      reload && withReloadOnUserChange(),
      worker && withRefreshWorker(),
      lock && withReauthentication(lockOptions),
      idle && withIdleTimeout({ afterMs: IDLE_MS }),
    ].filter((feature) => !!feature);
  }

  /** The provider of a backend that the library takes for fetch or XHR, as the set-up says. */
  backend(handle: HttpBackend['handle']) {
    const backend = Object.create(this.setUp.fetch ? FetchBackend.prototype : {});
    return { provide: HttpBackend, useValue: Object.assign(backend, { handle }) };
  }

  /** Another app on the same backend signs a user in, which replaces the cookie. */
  signInElsewhere(user: string) {
    this.cookie = this.server.signIn(user).cookie!;
  }

  /** Leaves a login reply where an app's older code would have. */
  signInByOldCode(user: string) {
    localStorage.setItem(OLD_KEY, JSON.stringify(this.server.signIn(user).body));
  }

  /** Lets an answer arrive. Giving up on a `keepalive` call does not stop its cookie. */
  land(flight: Flight) {
    const { exchange, answer } = flight;
    const { request } = exchange;
    this.flights.splice(this.flights.indexOf(flight), 1);
    this.onLanding?.(flight);
    if (exchange.cancelled && !request.keepalive) return;
    if (request.withCredentials) this.cookie = answer.cookie ?? this.cookie;
    if (answer.headers?.['Cache-Control'] && !this.skipsCache(request)) {
      this.cache.set(request.urlWithParams, { answer, until: Date.now() + 60_000 });
    }
    return exchange.reply(answer.status, answer.body, answer.headers, this.setUp.fetch);
  }

  /** Drops the connection, after the server has acted. */
  lose(flight: Flight) {
    return this.land(Object.assign(flight, { answer: { status: 0 } }));
  }

  close() {
    localStorage.removeItem(OLD_KEY);
    this.removeWorker?.();
  }

  private send(exchange: Exchange) {
    const { request } = exchange;
    const cached = !this.skipsCache(request) && this.cache.get(request.urlWithParams);
    if (cached && Date.now() < cached.until) {
      const { status, body, headers } = cached.answer;
      return exchange.reply(status, body, headers, this.setUp.fetch);
    }
    const cookie = request.withCredentials ? this.cookie : undefined;
    const answer = this.intercept?.(request) ?? this.server.answer(request, cookie);
    const flight = { exchange, answer, sentAt: Date.now() };
    this.flights.push(flight);
    this.onFlight?.(flight);
    const ms = this.latency(request);
    if (ms < Infinity) setTimeout(() => this.land(flight), ms);
  }

  private skipsCache(request: HttpRequest<unknown>) {
    return this.setUp.fetch && request.cache === 'no-store';
  }
}
