import { Injectable, inject } from '@angular/core';
import { CookieTurns, Renewer, SessionState, type StoredSession, isBare } from '../../core';
import { CookieSessionKind } from './cookie-session-kind';

/**
 * A page's first "who am I" takes no lease: that call spends nothing, and the lease's two writes
 * would hold up the first page. It still takes its turn, and its answer is only for the sign-in that was stored when it was asked.
 */
@Injectable()
export class FirstAskRenewer extends Renewer {
  readonly #kind = inject(CookieSessionKind);
  readonly #turns = inject(CookieTurns);
  readonly #state = inject(SessionState);
  #firstAsk?: Promise<void>;

  override async renew(
    ...[stale, known]: Parameters<Renewer['renew']>
  ): Promise<StoredSession | undefined> {
    if (!isBare(stale)) return super.renew(stale, known);
    await (this.#firstAsk ??= this.#ask(stale));
    const latest = this.#state.latest(stale);
    try {
      return latest && !isBare(latest) ? latest : await super.renew(stale, known);
    } finally {
      // If another tab's word came first, the failure must not answer a later question.
      this.#kind.answerNextRefreshWith(undefined);
    }
  }

  async #ask(stored: StoredSession): Promise<void> {
    // Another tab is asking or changing the cookie, or the server wants a pause.
    if (
      stored.leasedAt ||
      stored.pause ||
      this.#turns.isUnderWay('login', 'find', 'refresh', 'logout')
    )
      return;
    await this.#turns.inTurn('refresh', async () => {
      const asking = this.#kind.refresh();
      const arrival = await asking.catch(() => undefined);
      // The usual renewal decides what a failure means.
      if (!arrival) return this.#kind.answerNextRefreshWith(asking, stored.id);
      await this.#state.dispatch(stored, { type: 'renewal-seen', arrival });
      return undefined;
    });
  }
}
