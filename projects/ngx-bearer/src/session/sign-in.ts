import { Injectable, inject } from '@angular/core';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { Reply, Tokens, Wire } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import type { StoredSession } from '../storage/stored-session';
import { cleanTokens } from '../token/clean-tokens';
import type { SignOutReason } from './auth-event';
import { Profile } from './profile';
import { Refresher } from './refresher';
import { SessionState } from './session-state';
import { newId, receive } from './session-tokens';

/** Starts and ends sign-ins. Of two commands, the one given later wins, whichever ends first. */
@Injectable()
export class SignIn {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #profile = inject(Profile);
  readonly #refresher = inject(Refresher);
  #given = 0;
  #done = 0;

  async login(credentials: object, remember: boolean): Promise<void> {
    const turn = ++this.#given;
    const reply = await this.#api.call('login', this.#contract.login(credentials));
    const login = withoutPassword(reply.body, credentials);
    await this.#start(turn, {
      id: newId(),
      remember,
      login,
      ...receive(this.#api.tokensOf(reply), reply),
    });
  }

  async adopt(tokens: Tokens, remember: boolean): Promise<void> {
    await this.#start(++this.#given, { id: newId(), remember, ...receive(cleanTokens(tokens)) });
  }

  async logout(reason: SignOutReason): Promise<void> {
    this.#done = ++this.#given;
    await this.revoke(await this.#state.replace(null, reason));
  }

  /** Tells the server that a session is over. It is over here whatever the server says. */
  async revoke(ended: StoredSession | null): Promise<void> {
    try {
      const request = ended && this.#contract.logout?.(ended.tokens);
      if (request) await this.#api.call('logout', request, ended.tokens);
    } catch {
      // The tokens are gone from this device, and expire on the server by themselves.
    }
  }

  /** The session that was there stays until the new one is known to be whole. */
  async #start(turn: number, session: StoredSession): Promise<void> {
    let reply: Reply | undefined;
    if (this.#contract.profile) {
      reply = await this.#profile.fetch(session).catch((error: AuthError) => {
        // Tokens handed over by older code may need a refresh first. The restore sees to that.
        if (session.login || !session.tokens.refreshToken || !this.#profile.isRefusal(error))
          throw error;
        return undefined;
      });
      session = { ...session, profile: reply?.body };
    }
    if (!this.#state.lacksProfile(session)) this.#profile.check(session);
    if (turn < this.#done) {
      throw new AuthError('no-session', ngDevMode && 'A later login or logout came first.');
    }
    this.#done = turn;
    await this.#state.replace(session);
    if (reply) await this.#refresher.adoptFrom(reply, session);
  }
}

/** Some servers echo the password with the user, and the body is about to be stored. */
function withoutPassword(body: Wire, credentials: object): Wire {
  const given = Object.values(credentials);
  return JSON.parse(JSON.stringify(body), (key, value: unknown) =>
    /pass|pwd/i.test(key) && typeof value === 'string' && given.includes(value) ? undefined : value,
  );
}
