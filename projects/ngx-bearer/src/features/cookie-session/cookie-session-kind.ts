import { Injectable, inject } from '@angular/core';
import {
  AuthError,
  type AuthRequest,
  CookieKind,
  PENDING_STEP,
  SETTINGS,
  SessionCalls,
  type StoredSession,
  type TokenArrival,
  type Tokens,
  arrivalFrom,
  tryOrUndefined,
} from '../../core';

export const NO_TOKENS: Tokens = { accessToken: '', expiresIn: null };

/** Cookie mode with no token, and with "who am I" in place of the refresh. */
@Injectable()
export class CookieSessionKind extends CookieKind {
  readonly #contract = inject(SETTINGS).contract;
  readonly #pendingStep = inject(PENDING_STEP);
  readonly #calls = inject(SessionCalls);

  override readonly hasToken = false;
  #next?: { answer: Promise<TokenArrival>; signInId?: string };

  async whoAmI(): Promise<TokenArrival> {
    const arrival = await this.#calls.profile(NO_TOKENS).catch((error: AuthError) => {
      const { code, reply } = error;
      if (code === 'rejected' && reply)
        this.#pendingStep.next(tryOrUndefined(() => this.#contract.readStep?.(reply, {})) ?? null);
      throw error;
    });
    return { ...arrivalFrom('refresh'), ...arrival, from: 'refresh', tokens: NO_TOKENS };
  }

  /**
   * Has the next refresh take an answer that is known already. Without one, it asks the server again.
   *
   * @param signInId - The only sign-in that the answer is for.
   */
  answerNextRefreshWith(answer?: Promise<TokenArrival>, signInId?: string): void {
    this.#next = answer && { answer, signInId };
  }

  override refresh(_?: AuthRequest, session?: StoredSession): Promise<TokenArrival> {
    const next = this.#next;
    this.#next = undefined;
    const isKnown = next && (next.signInId ?? session?.id) === session?.id;
    const answer = isKnown ? next.answer : this.whoAmI();
    return answer.catch((error: AuthError) => {
      // There is no token whose end could end the session instead, so this is tried again.
      throw error.code === 'bad-reply' ? new AuthError('unavailable', error.message, error) : error;
    });
  }

  /** "Who am I" spends no cookie. */
  override retryDelay(): number {
    return 0;
  }
}
