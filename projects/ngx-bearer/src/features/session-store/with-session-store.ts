import { type Type, inject } from '@angular/core';
import { ATOMIC_STORE, type AtomicStore, type AuthFeature, HAS_OWN_STORE } from '../../core';

/** A place for the session other than IndexedDB. It holds one opaque text. */
export interface SessionStore {
  /** Gives what was last written, or `null`. */
  read(): Promise<string | null>;
  /** `null` removes the text. */
  write(value: string | null): Promise<void>;
  /**
   * Reads, changes and writes as one atomic step, and is then used in place of the other two.
   * A store that several windows share needs it, or they may spend one refresh token twice.
   */
  update?(change: (value: string | null) => string | null): Promise<void>;
}

/**
 * Keeps the session in a store of your own, such as a native keychain. The class is created by
 * the injector, so it may call `inject()`.
 */
export function withSessionStore(store: Type<SessionStore>): AuthFeature {
  const useFactory = (): AtomicStore => {
    const own = inject(store, { optional: true }) ?? new store();
    return async (change) => {
      if (own.update) return own.update(change);
      const stored = (await own.read()) ?? null;
      const next = change(stored);
      if (next !== stored) await own.write(next);
    };
  };
  return {
    providers: [
      { provide: ATOMIC_STORE, useFactory },
      { provide: HAS_OWN_STORE, useValue: true },
    ],
  };
}
