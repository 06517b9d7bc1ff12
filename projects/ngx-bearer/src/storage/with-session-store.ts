import { InjectionToken, type Type, inject } from '@angular/core';
import type { AuthFeature } from '../config/auth-feature';
import { ATOMIC_STORE, type AtomicStore } from './atomic-store';

/** A place for the session other than IndexedDB. It holds one opaque text. */
export interface SessionStore {
  read(): Promise<string | null>;
  /** `null` removes the text. */
  write(value: string | null): Promise<void>;
  /**
   * Reads, changes and writes as one atomic step, and is then used in place of the other two.
   * A store that several windows share needs it, or they may spend one refresh token twice.
   */
  update?(change: (value: string | null) => string | null): Promise<void>;
}

/** Dev mode only: the app's class, for the message of a feature that has no use for one. */
export const OWN_STORE = /* @__PURE__ */ new InjectionToken<Type<SessionStore>>('OwnStore');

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
      ngDevMode ? { provide: OWN_STORE, useValue: store } : [],
    ],
  };
}
