import { Injector, inject, runInInjectionContext } from '@angular/core';
import {
  type AuthError,
  SESSION_KIND,
  SETTINGS,
  type SignIn,
  SessionState,
  SharedRecord,
  type StoredSession,
  demand,
  tryOrUndefined,
} from '../../core';
import { type OldValues, readOldKeys, removeOldKeys } from './old-keys';
import { type LegacyReader, toSession } from './to-session';

/** One take-over, from top to bottom: read the old keys, store their session unless another tab has, and remove them. */
export class TakeOver {
  readonly #settings = inject(SETTINGS);
  readonly #injector = inject(Injector);
  readonly #kind = inject(SESSION_KIND);
  readonly #record = inject(SharedRecord);
  readonly #state = inject(SessionState);
  /** Set in localStorage once this device has had a session of the library's. */
  readonly #movedKey = `ngx-bearer:${this.#settings.storageKey}:moved`;
  readonly #keys: readonly string[];
  readonly #read?: LegacyReader;
  /** Read before the record is. If another tab has removed the keys by then, the record has their session. */
  readonly #old?: OldValues;

  constructor(keys: readonly string[], read?: LegacyReader) {
    this.#keys = keys;
    this.#read = read;
    if (ngDevMode) {
      demand(
        !this.#settings.endsWithPage,
        "withLegacySession() stores the old tokens, which does not fit storage: 'memory' with no cookie. Remove it.",
      );
    }
    if (this.#settings.endsWithPage) return;
    this.#old = readOldKeys(keys);
    if (ngDevMode && this.#old && this.#hasMoved) {
      console.warn(
        `ngx-bearer: ${keys.join(', ')} was only removed, since this device has had a session of the library's. To try the move again, clear the site's data.`,
      );
    }
    this.#state.changes$.subscribe((state) => {
      // While the store is down, the old keys are all that outlives the page.
      const isStored = state.session && !this.#record.storeRecovery;
      if (isStored || (state.phase === 'signed-out' && state.reason)) this.#finish();
    });
  }

  /** For a start with nothing stored. The restore goes on with whatever the record holds afterwards. */
  async run(signIn: SignIn): Promise<void> {
    if (this.#settings.storage === 'memory') return this.#findByCookie(signIn);
    const session = this.#hasMoved ? undefined : this.#oldSession();
    if (session) await this.#save(session);
    else removeOldKeys(this.#keys);
    if (this.#old) await this.#state.sync();
  }

  /** No token is stored here. An old key only says that the cookie may still be good. */
  async #findByCookie(signIn: SignIn): Promise<void> {
    if (!this.#old) return;
    // A cookie session asks "who am I" in any case.
    if (this.#hasMoved || !this.#kind.hasToken) return removeOldKeys(this.#keys);
    await signIn.findSession({ remember: this.#old.remember }).catch(({ code }: AuthError) => {
      // After an outage the keys stay, so that the next start asks again.
      if (code === 'no-session') removeOldKeys(this.#keys);
    });
  }

  #oldSession(): StoredSession | undefined {
    const old = this.#old;
    try {
      return (
        old &&
        runInInjectionContext(this.#injector, () =>
          toSession(old, this.#settings.contract, this.#read),
        )
      );
    } catch (error) {
      // Not its message, which may quote the token.
      if (ngDevMode)
        console.warn(
          `ngx-bearer: the old session could not be read (${(error as Error)?.name}), so its user starts as a guest.`,
        );
      return undefined;
    }
  }

  async #save(session: StoredSession): Promise<void> {
    // In one step, or a second tab could put back a refresh token that the first has spent.
    await this.#record.dispatch({ type: 'found', find: () => (this.#hasMoved ? null : session) });
    if (!this.#record.storeRecovery) this.#finish();
  }

  get #hasMoved(): boolean {
    return !!tryOrUndefined(() => localStorage.getItem(this.#movedKey));
  }

  #finish(): void {
    if (!this.#hasMoved) tryOrUndefined(() => localStorage.setItem(this.#movedKey, '1'));
    removeOldKeys(this.#keys);
  }
}
