import { Injectable, inject } from '@angular/core';
import { arrivalFrom } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { Page } from '../platform/page';
import type { StoredSession } from '../record/stored-session';
import { SessionState } from '../session/session-state';
import { seenRenewals } from '../storage/seen-renewals';
import { cleanTokens } from '../token/clean-tokens';

/** Takes the new tokens that some backends put in any reply. */
@Injectable()
export class ReplyRenewal {
  readonly #settings = inject(SETTINGS);
  readonly #state = inject(SessionState);
  readonly #isNew = seenRenewals(this.#settings.storageKey, inject(Page).document);

  /**
   * Adopts the reply's token, unless it came from a cache or the one it replaces is already gone.
   *
   * @param sent - Whose token the request carried. Without it, the reply's token is only noted.
   */
  async adoptFrom(reply: Reply, sent?: StoredSession): Promise<void> {
    const found = this.#settings.contract.readRenewal?.(reply);
    if (!found) return;
    const tokens = cleanTokens(found, reply);
    if (!this.#isNew(tokens.accessToken) || !sent) return;
    const arrival = { ...arrivalFrom('header'), reply, tokens };
    await this.#state.dispatch(sent, { type: 'renewal-seen', arrival });
  }
}
