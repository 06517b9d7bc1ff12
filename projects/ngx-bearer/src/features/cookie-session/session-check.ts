import { Injectable, inject } from '@angular/core';
import { Renewer, type StoredSession, ticket } from '../../core';

/** An answer that was in already, one that was on its way, and then a new one. */
const MAX_ANSWERS = 3;

/** Asks "who am I" after a doubtful refusal. */
@Injectable()
export class SessionCheck {
  readonly #renewer = inject(Renewer);
  /** The ticket of the last refusal that began a check. The requests that were out by then share it. */
  #doubtedAt = 0;

  /**
   * Resolves with true if the server still knows the user. It never rejects, since an outage decides nothing.
   *
   * @param sentAt - The ticket of the refused request.
   */
  async confirms(session: StoredSession, sentAt = ticket()): Promise<boolean> {
    if (this.#doubtedAt < sentAt) this.#doubtedAt = ticket();
    const doubtedAt = this.#doubtedAt;
    let answer: StoredSession | undefined = session;
    for (let count = 0; answer && count < MAX_ANSWERS; count++) {
      answer = await this.#renewer.renew(answer).catch(() => undefined);
      // A renewal takes any tab's answer. One to an earlier question may be from before the session's end.
      if ((answer?.askedAt ?? 0) >= doubtedAt) break;
    }
    return !!answer;
  }
}
