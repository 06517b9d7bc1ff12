import { Injectable, inject } from '@angular/core';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest, Reply } from '../contract/auth-contract';
import { AuthError } from '../contract/auth-error';
import { adopt } from '../record/adopt';
import type { StoredSession } from '../record/stored-session';
import { RefreshLock } from './refresh-lock';
import { SessionState } from './session-state';
import { SignOut } from './sign-out';

/**
 * Makes a call that may replace the tokens. It holds the lock as a refresh does, so a request that
 * is refused meanwhile waits for the new ones.
 */
@Injectable()
export class Updater {
  readonly #contract = inject(SETTINGS).contract;
  readonly #calls = inject(SessionCalls);
  readonly #state = inject(SessionState);
  readonly #lock = inject(RefreshLock);
  readonly #signOut = inject(SignOut);

  async update(signIn: StoredSession, request: AuthRequest): Promise<Reply> {
    const lock = await this.#lock.take(signIn, () => true);
    if (!lock) throw new AuthError('no-session');
    return this.#callAndSave(lock.session, request).finally(lock.release);
  }

  async #callAndSave(session: StoredSession, request: AuthRequest): Promise<Reply> {
    const attempt = { session, renewable: 'never' } as const;
    const answer = await this.#calls.update(request, session.tokens).catch(async (error) => {
      await this.#lock.save(attempt, { is: 'failed' });
      throw this.#state.latest(session) ? error : new AuthError('no-session');
    });
    // The change is made, whether or not the profile that shows it can be had now.
    const arrival = this.#state.latest(session)
      ? await this.#calls.withProfile(answer, session.tokens).catch(() => answer)
      : answer;
    const { before } = await this.#lock.save(attempt, { is: 'renewed', arrival });
    if (before?.id === session.id) return arrival.reply;

    if (arrival.tokens) await this.#signOut.sendLogout(adopt(session, arrival, this.#contract));
    throw new AuthError('no-session');
  }
}
