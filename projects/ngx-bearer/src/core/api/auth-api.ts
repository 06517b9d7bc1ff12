import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  type HttpContext,
  HttpErrorResponse,
  HttpResponse,
  HttpResponseBase,
} from '@angular/common/http';
import { EnvironmentInjector, inject } from '@angular/core';
import { Observable, catchError, takeUntil, tap } from 'rxjs';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Call, Reply, Tokens, Verdict } from '../contract/auth-contract';
import { AuthError, type AuthErrorCode } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';
import { standardContract } from '../contract/standard-contract';
import type { Transport } from '../hooks';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import { ApiScope } from './api-scope';
import { AUTH_CALL, clientWithoutInterceptors, skipAuth } from './auth-call';
import { describeReply, explainCall } from './explain-call';
import { asSessionError } from './session-error';
import { asFailure, readWithinLimits, toHttpResponse } from './to-reply';

/** Browsers refuse a `keepalive` request whose body nears 64 KiB. */
const MAX_KEEPALIVE_CHARS = 16_384;

const ONE_MORE_STEP = { serverMessage: 'One more step.', reason: 'step-required' };

export interface CallOptions {
  /** When to stop listening. Default: after `timeoutMs`. */
  abort$?: Observable<unknown>;
  transport?: Transport;
  /** For a login: those of its first step. */
  credentials?: unknown;
}

/** Makes the contract's calls through the app's `HttpClient`, so that its mocks and interceptors see them. */
export class AuthApi {
  readonly #settings = inject(SETTINGS);
  readonly #injector = inject(EnvironmentInjector);
  readonly #page = inject(Page);
  readonly #scope = inject(ApiScope);
  readonly #timers = inject(Timers);

  readonly #timeout$ = new Observable<unknown>((subscriber) => {
    const giveUp = (): void => subscriber.next(null);
    return this.#timers.after(this.#settings.timeoutMs, giveUp, giveUp);
  });
  #isOverFetch = false;
  #client?: HttpClient;

  /** Known from the first reply on. Asking the injector would put `FetchBackend` in every bundle. */
  get isOverFetch(): boolean {
    return this.#isOverFetch;
  }

  /** Resolves with a successful reply, or rejects with an `AuthError`. */
  async call(
    call: Call,
    request: AuthRequest,
    tokens?: Tokens,
    options: CallOptions = {},
  ): Promise<Reply> {
    const response = await this.#send(call, request, tokens, options);
    this.#isOverFetch ||= response.redirected !== undefined;
    const reply = readWithinLimits(response);
    const verdict = this.#classify(reply, call);
    if (verdict === 'unavailable') throw this.error(verdict, reply);
    const { contract } = this.#settings;
    const step = call === 'login' && contract.readStep?.(reply, options.credentials);
    if (step) {
      const error = this.error('rejected', reply);
      throw Object.assign(error, { step }, error.serverMessage ? {} : ONE_MORE_STEP);
    }
    // A missing route is a mistake in the contract, not the server's "no".
    if (!verdict && isMissingRoute(reply)) throw this.error('bad-reply', reply);
    if (verdict || reply.status >= 400 || contract.isRefusal?.(reply))
      throw this.error('rejected', reply);
    return reply;
  }

  /** The reply that a call failed with, if the server refused its token. */
  refusalIn(error: unknown, call: Call): Reply | undefined {
    const { reply } = error as AuthError;
    return reply && this.#classify(reply, call) === 'unauthenticated' ? reply : undefined;
  }

  /** Whether a call failed with an answer that a firewall or a proxy may have given. */
  mayBeFromProxy(error: AuthError, call: Call): boolean {
    const { code, reply } = error;
    if (code === 'bad-reply') return isMissingRoute(reply);
    return code === 'rejected' && !!reply && isHtml(reply) && !this.refusalIn(error, call);
  }

  #classify(reply: Reply, call: Call): Verdict | null {
    if (!reply.status) return 'unavailable';
    const verdict = this.#settings.contract.classify(reply, call);
    // As in the interceptor, a contract may exempt a 401 of the app's own routes.
    return (
      verdict ?? (call === 'api' && reply.status === 401 ? null : standardContract.classify(reply))
    );
  }

  error(code: AuthErrorCode, reply: Reply, hint?: string | false | null): AuthError {
    // Text that was not understood may be the token itself.
    const isMute = !reply.status || (code === 'bad-reply' && !isObject(reply.body));
    const { readMessage, readReason } = this.#settings.contract;
    const message: unknown = isMute ? undefined : readMessage(reply);

    return new AuthError(code, ngDevMode && `${hint || ''} ${describeReply(reply)}`.trim(), {
      reply,
      serverMessage: typeof message === 'string' ? message : undefined,
      reason: readReason?.(reply),
    });
  }

  /** Resolves with the server's answer, or with status 0. */
  async #send(
    call: Call,
    request: AuthRequest,
    tokens: Tokens | undefined,
    { abort$ = this.#timeout$, transport }: CallOptions,
  ): Promise<HttpResponseBase> {
    /** The last event or error that came back to our interceptor, and the URL that it saw. */
    let atInterceptor: unknown;
    let url: string | undefined;
    const watch: Transport = (outgoing, next) => {
      if (ngDevMode) url = outgoing.url;
      return (transport?.(outgoing, next) ?? next(outgoing)).pipe(
        tap((event) => (atInterceptor = event)),
        catchError((error: unknown) => {
          atInterceptor = error;
          if (!(error instanceof HttpErrorResponse)) throw error;
          if (call === 'refresh' || call === 'profile') asSessionError(error);
          // The call asks for text, but the app's interceptors expect what `HttpClient` gives.
          throw asFailure(error);
        }),
      );
    };
    const context = skipAuth().set(AUTH_CALL, watch);
    const response$ = this.#scope.whenKnown(() =>
      this.#page.inContext(() => this.#request(call, request, tokens, context)),
    );
    const atCaller = await new Promise<unknown>((resolve) =>
      response$
        .pipe(takeUntil(abort$))
        .subscribe({ next: resolve, error: resolve, complete: () => resolve(undefined) }),
    );
    if (atCaller instanceof AuthError && !atInterceptor) throw atCaller;

    // The app's interceptors may unwrap a success. What they make of a failure does not count.
    const own = toHttpResponse(atInterceptor);
    const isUnwrapped = atCaller instanceof HttpResponse && !(own instanceof HttpErrorResponse);
    const candidates = isUnwrapped ? [atCaller] : [own, toHttpResponse(atCaller)];
    const answer =
      candidates.find((each) => each instanceof HttpResponseBase) ?? new HttpErrorResponse({});
    if (ngDevMode)
      explainCall({ url, atInterceptor, atCaller, asked: this.#scope.urlOf(request.url) }, answer);
    return answer;
  }

  #request(
    call: Call,
    request: AuthRequest,
    tokens: Tokens | undefined,
    context: HttpContext,
  ): Observable<unknown> {
    const { contract } = this.#settings;
    const { url, form, params } = request;
    const authorized = request.authorized ?? call !== 'refresh';
    // XHR ignores `cache` and `keepalive`, and in dev mode it warns of them.
    const isXhr = ngDevMode && !(this.#injector.get(HttpBackend, null) instanceof FetchBackend);
    return this.#http.request(methodOf(call, request), this.#scope.urlOf(url), {
      body: form ? `${new URLSearchParams(definedFields(form))}` : request.body,
      params: definedFields(params),
      headers: definedFields({
        ...(form && { 'Content-Type': 'application/x-www-form-urlencoded' }),
        ...(authorized && tokens?.accessToken && contract.authorize(tokens)),
        ...request.headers,
      }),
      context,
      observe: 'response',
      responseType: 'text',
      withCredentials: contract.withCredentials,
      keepalive: (!isXhr && this.#keepsAlive(call, request)) || undefined,
      cache: call === 'profile' && !isXhr ? 'no-store' : undefined,
      transferCache: false,
    });
  }

  /** Got late, since the app's interceptors may inject `AuthService`. */
  get #http(): HttpClient {
    return (this.#client ??= this.#settings.skipInterceptors
      ? clientWithoutInterceptors(this.#injector)
      : this.#injector.get(HttpClient));
  }

  /** A refresh or logout should outlive the page, so that the server's work is not lost. */
  #keepsAlive(call: Call, { body, form }: AuthRequest): boolean {
    const isSmall = JSON.stringify([body, form]).length < MAX_KEEPALIVE_CHARS;
    return (call === 'refresh' || call === 'logout') && isSmall && !this.#page.keepaliveSkipsWorker;
  }
}

export function methodOf(call: Call, { method }: AuthRequest): string {
  return method ?? (call === 'profile' ? 'GET' : 'POST');
}

export function isMissingRoute(reply?: Reply): boolean {
  return reply?.status === 404 || reply?.status === 405;
}

export function isHtml({ headers, body }: Reply): boolean {
  return (
    typeof body === 'string' && (body[0] === '<' || /html/i.test(`${headers.get('Content-Type')}`))
  );
}

/** Leaves out the fields that an optional credential left empty. */
export function definedFields(
  fields: Record<string, string | undefined> = {},
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(fields).filter((field): field is [string, string] => field[1] != null),
  );
}
