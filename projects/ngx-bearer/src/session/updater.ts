import { Injectable, inject } from '@angular/core';
import { laidOver, withoutPassword } from '../access/stored-bodies';
import { AuthApi } from '../api/auth-api';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply, Tokens } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { isRecord } from '../contract/parse-body';
import { newId } from '../platform/new-id';
import { receive } from '../record/receive';
import type { StoredSession } from '../record/stored-session';
import { cleanTokens } from '../token/clean-tokens';
import { type Outcome, afterRefresh } from './decisions/after-refresh';
import { Profile } from './profile';
import { RefreshLock } from './refresh-lock';
import { Revoker } from './revoker';
import { SessionState } from './session-state';

/**
 * Makes a call that may replace the tokens. It holds the lock as a refresh does, so a request that
 * is refused meanwhile waits for the new ones.
 */
@Injectable()
export class Updater {
  readonly #contract = inject(SETTINGS).contract;
  readonly #api = inject(AuthApi);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #profile = inject(Profile);
  readonly #revoker = inject(Revoker);

  async update(signIn: StoredSession, request: AuthRequest): Promise<Reply> {
    const lock = await this.#lock.take(signIn, () => true);
    if (!lock) throw new AuthError('no-session');
    const { session } = lock;
    const save = (outcome: Outcome): Promise<unknown> =>
      this.#state
        .update(session, (stored) =>
          afterRefresh(stored, { session, renewable: 'never' }, outcome, Date.now()),
        )
        .finally(lock.release);

    let reply: Reply, fields: Partial<StoredSession>;
    try {
      reply = await this.#api.call('api', request, session.tokens);
      fields = this.#fieldsFrom(reply, session);
    } catch (error) {
      await save({ is: 'failed' });
      throw error;
    }
    await save({ is: 'renewed', fields });

    const updated = this.#state.latest(session);
    if (!updated) {
      if (fields.tokens) await this.#revoker.tell({ ...session, ...fields });
      throw new AuthError('no-session');
    }
    // The change is made, whether or not the profile that shows it can be had now.
    await this.#profile.reload(updated).catch(() => undefined);
    return reply;
  }

  #fieldsFrom(reply: Reply, session: StoredSession): Partial<StoredSession> {
    const tokens = this.#tokensIn(reply);
    const body: unknown = withoutPassword(reply.body);
    return {
      ...(tokens?.accessToken && {
        ...receive(cleanTokens(tokens, reply), Date.now(), reply, session),
        revision: newId(),
      }),
      login: isRecord(body) ? laidOver(session.login, body) : session.login,
    };
  }

  #tokensIn(reply: Reply): Tokens | null | undefined {
    try {
      return this.#contract.readRenewal?.(reply) ?? this.#contract.readTokens(reply);
    } catch {
      // A contract may take for granted that a reply has tokens, as a login's does.
      return null;
    }
  }
}
