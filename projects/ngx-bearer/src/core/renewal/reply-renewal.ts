import { inject } from '@angular/core';
import { arrivalFrom } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { Reply } from '../contract/auth-contract';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { Page } from '../platform/page';
import type { StoredSession } from '../record/stored-session';
import { SessionState } from '../session/session-state';
import { cleanTokens } from '../token/clean-tokens';

/** Room for about 2,000 fingerprints. */
const MAX_CHARS = 16_000;

/** Takes the new tokens that some backends put in any reply. */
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

/**
 * A page can't ask whether a reply came from the HTTP cache. But a cached renewal is one that this
 * device was given before, perhaps for another user, so its fingerprint outlives the session.
 *
 * @returns A function that notes a token, and says whether it is new.
 */
function seenRenewals(storageKey: string, document: Document | null): (token: string) => boolean {
  const key = `ngx-bearer:${storageKey}:seen`;
  let inMemory = '';

  return (token) => {
    const storage = tryOrUndefined(() => document?.defaultView?.localStorage);
    const print = `(${fingerprint(token)})`;
    const stored = tryOrUndefined(() => storage?.getItem(key)) ?? '';
    // To the front, so that what the cache keeps serving is never forgotten.
    const noted = (seen: string): string => (print + seen.replace(print, '')).slice(0, MAX_CHARS);
    const isNew = !(inMemory + stored).includes(print);
    inMemory = noted(inMemory);
    tryOrUndefined(() => storage?.setItem(key, noted(stored)));
    return isNew;
  };
}

/** FNV-1a. Its 32 bits say nothing of use about the token. */
function fingerprint(token: string): string {
  let hash = 0x811c9dc5;
  for (const char of token) hash = Math.imul(hash ^ char.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(36);
}
