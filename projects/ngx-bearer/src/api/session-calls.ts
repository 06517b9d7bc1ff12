import { Injectable, inject } from '@angular/core';
import { EMPTY, Observable } from 'rxjs';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply, Tokens, Wire } from '../contract/auth-contract';
import { isObject } from '../contract/parse-body';
import { ifAllowed } from '../platform/if-allowed';
import { newId } from '../platform/new-id';
import { ticket } from '../platform/ticket';
import { Timers } from '../platform/timers';
import type { Arrival } from '../record/arrival';
import type { StoredSession } from '../record/stored-session';
import { withoutPasswords } from '../record/without-passwords';
import { cleanTokens } from '../token/clean-tokens';
import { AuthApi } from './auth-api';
import { FreshReader } from './fresh-reader';
import { REFRESH_RELAY } from './refresh-relay';
import { suggestContract } from './suggest-contract';

/** The calls that bring tokens or tell of the user. They save nothing: `adopt` decides on that. */
@Injectable()
export class SessionCalls {
  readonly #contract = inject(SETTINGS).contract;
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #timers = inject(Timers);
  readonly #api = inject(AuthApi);
  readonly #freshReader = inject(FreshReader);
  readonly #relay = inject(REFRESH_RELAY, { optional: true });

  /** Whether a refresh of this session spends a cookie, and brings the next one. */
  rotatesCookie({ tokens }: StoredSession): boolean {
    return this.#contract.withCredentials && !tokens.refreshToken;
  }

  /** @param proof - The tokens to authorise the call with, if it needs any. */
  async login(
    request: AuthRequest,
    credentials: unknown,
    proof?: Tokens,
  ): Promise<Arrival & { tokens: Tokens; reply: Reply }> {
    const askedAt = ticket();
    const reply = await this.#api.call('login', request, proof);
    const login: Wire = withoutPasswords(reply.body, credentials);
    return { ...arrivalFrom('login', askedAt), reply, login, tokens: this.#tokensIn(reply) };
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
  ): Promise<Arrival & { tokens: Tokens }> {
    const askedAt = ticket();
    const abort$ = new Observable((subscriber) => {
      subscriber.add(this.#timers.after(2 * this.#timeoutMs, () => subscriber.next(null)));
      return unwanted$.subscribe((value) => subscriber.next(value));
    });
    const reply = await this.#api.call('refresh', request, session.tokens, {
      abort$,
      transport: this.#relay?.transportFor(session),
    });
    const login: Wire = withoutPasswords(reply.body);
    return { ...arrivalFrom('refresh', askedAt), reply, login, tokens: this.#tokensIn(reply) };
  }

  async update(request: AuthRequest, tokens: Tokens): Promise<Arrival & { reply: Reply }> {
    const askedAt = ticket();
    const reply = await this.#api.call('api', request, tokens);
    // A contract may take for granted that a reply has tokens, as a login's does.
    const found = ifAllowed(
      () => this.#contract.readRenewal?.(reply) ?? this.#contract.readTokens(reply),
    );
    return {
      ...arrivalFrom('update', askedAt),
      reply,
      login: withoutPasswords(reply.body, request.form ?? request.body),
      tokens: found?.accessToken ? cleanTokens(found, reply) : undefined,
    };
  }

  /** Resolves with nothing if the contract has no profile. */
  async profile(tokens: Tokens): Promise<(Arrival & { reply: Reply }) | undefined> {
    const request = this.#contract.profile?.(tokens);
    if (!request) return undefined;
    const { reply, askedAt } = await this.#freshReader.read(request, tokens);
    if (!isObject(reply.body)) {
      throw this.#api.error('bad-reply', reply, ngDevMode && 'A profile must be JSON.');
    }
    return { ...arrivalFrom('profile', askedAt), reply, profile: withoutPasswords(reply.body) };
  }

  /** An arrival together with the profile that its tokens give, so that both are saved as one. */
  async withProfile<T extends Arrival>(arrival: T, known: Tokens): Promise<T> {
    const { tokens } = arrival;
    const loaded = await this.profile({ ...known, ...tokens, extra: tokens?.extra ?? known.extra });
    return loaded ? { ...arrival, profile: loaded.profile, askedAt: loaded.askedAt } : arrival;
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

/** The fields that every arrival has, for one that has come just now. */
export function arrivalFrom(from: Arrival['from'], askedAt = ticket()): Arrival {
  return { from, id: newId(), askedAt, receivedAt: Date.now() };
}
