import { inject } from '@angular/core';
import { EMPTY, Observable } from 'rxjs';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Call, Reply, Tokens } from '../contract/auth-contract';
import type { AuthError } from '../contract/auth-error';
import { isObject } from '../contract/parse-body';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { CALL_TRANSPORT, type LoginCall, REFRESH_RELAY, type UpdateCalls } from '../hooks';
import { newId, ticket } from '../platform/ids';
import { Page } from '../platform/page';
import { Timers } from '../platform/timers';
import type { Arrival, ReplyArrival, TokenArrival } from '../record/arrival';
import type { StoredSession } from '../record/stored-session';
import { withoutPasswords } from '../record/without-passwords';
import { cleanTokens } from '../token/clean-tokens';
import { AuthApi, methodOf } from './auth-api';
import { mayBeCached, pastCaches } from './http-cache';
import { suggestContract } from './suggest-contract';

/** The session's calls, and what their replies bring. They save nothing: `adopt` decides on that. */
export class SessionCalls implements LoginCall, UpdateCalls {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #page = inject(Page);
  readonly #transport = inject(CALL_TRANSPORT, { optional: true });
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  #hasMetCache = false;

  async login(
    request: AuthRequest,
    credentials: unknown,
    proof?: Tokens,
  ): Promise<TokenArrival & ReplyArrival> {
    const arrival = await arrivalOf(
      'login',
      () => this.#call('login', request, proof, credentials),
      credentials,
    );
    return { ...arrival, tokens: this.#tokensIn(arrival.reply) };
  }

  /**
   * The call outlives its callers' patience and the app, since its answer may hold the only tokens
   * that still work.
   *
   * @param unwanted$ - Ends it sooner.
   */
  async refresh(
    request: AuthRequest,
    session: StoredSession,
    unwanted$: Observable<unknown> = EMPTY,
  ): Promise<TokenArrival> {
    const abort$ = new Observable((subscriber) => {
      subscriber.add(this.#timers.after(2 * this.#timeoutMs, () => subscriber.next(null)));
      return unwanted$.subscribe((value) => subscriber.next(value));
    });
    const options = { abort$, transport: this.#relay?.transportFor(session) };
    const arrival = await arrivalOf('refresh', () =>
      this.#api.call('refresh', request, session.tokens, options),
    );
    return { ...arrival, tokens: this.#tokensIn(arrival.reply) };
  }

  async update(request: AuthRequest, tokens: Tokens): Promise<ReplyArrival> {
    const arrival = await arrivalOf(
      'update',
      () => this.#call('api', request, tokens),
      request.form ?? request.body,
    );
    const { reply } = arrival;
    // A contract may take for granted that a reply has tokens, as a login's does.
    const found = tryOrUndefined(
      () => this.#contract.readRenewal?.(reply) ?? this.#contract.readTokens(reply),
    );
    return {
      ...arrival,
      tokens: found?.accessToken ? cleanTokens(found, reply) : undefined,
    };
  }

  /** Resolves with nothing if the contract has no profile. */
  async profile(tokens: Tokens): Promise<ReplyArrival | undefined> {
    const request = this.#contract.profile?.(tokens);
    if (!request) return undefined;
    const { reply, askedAt } = await this.#readUncached(request, tokens);
    if (!isObject(reply.body)) {
      throw this.#api.error('bad-reply', reply, ngDevMode && 'A profile must be JSON.');
    }
    return { ...arrivalFrom('profile', askedAt), reply, profile: withoutPasswords(reply.body) };
  }

  async withProfile<T extends Arrival>(arrival: T, known: Tokens): Promise<T> {
    const { tokens } = arrival;
    const loaded = await this.profile({ ...known, ...tokens, extra: tokens?.extra ?? known.extra });
    return loaded ? { ...arrival, profile: loaded.profile, askedAt: loaded.askedAt } : arrival;
  }

  logout(request: AuthRequest, tokens: Tokens): Promise<Reply> {
    return this.#call('logout', request, tokens);
  }

  #call(call: Call, request: AuthRequest, tokens?: Tokens, credentials?: unknown): Promise<Reply> {
    return this.#api.call(call, request, tokens, {
      transport: this.#transport?.(call),
      credentials,
    });
  }

  /**
   * No cache may answer for the profile. The fetch backend is told so. XHR can't be, and a parameter
   * on every call would surprise an app's mocks, so that is added once a reply shows the need.
   */
  async #readUncached(
    request: AuthRequest,
    tokens: Tokens,
  ): Promise<{ reply: Reply; askedAt: number }> {
    const isGet = methodOf('profile', request) === 'GET';
    const avoidsCache = isGet && (this.#hasMetCache || this.#page.hasCachingWorker);
    const askedAt = ticket();
    const calling = this.#call('profile', avoidsCache ? pastCaches(request) : request, tokens);
    const reply = await calling.catch((error: AuthError) => error.reply);
    if (!isGet || avoidsCache || this.#api.isOverFetch || !reply || !mayBeCached(reply)) {
      return { reply: await calling, askedAt };
    }
    this.#hasMetCache = true;
    return this.#readUncached(request, tokens);
  }

  #tokensIn(reply: Reply): Tokens {
    const tokens = this.#contract.readTokens(reply);
    if (tokens?.accessToken && typeof tokens.accessToken === 'string') {
      return cleanTokens(tokens, reply);
    }
    const hint = ngDevMode && 'contract.readTokens found no token.';
    const error = this.#api.error('bad-reply', reply, hint);
    if (ngDevMode) error.message += suggestContract(reply);
    throw error;
  }
}

/** @param sent - What the call sends, which its reply may echo. */
async function arrivalOf(
  from: Arrival['from'],
  call: () => Promise<Reply>,
  sent?: unknown,
): Promise<ReplyArrival> {
  const askedAt = ticket();
  const reply = await call();
  return { ...arrivalFrom(from, askedAt), reply, login: withoutPasswords(reply.body, sent) };
}

/** The fields that every arrival has, for one that has come just now. */
export function arrivalFrom(from: Arrival['from'], askedAt = ticket()): Arrival {
  return { from, id: newId(), askedAt, receivedAt: Date.now() };
}
