import type { Row } from './row';

/** What outlasts a reload. */
export interface Remembered {
  lastSignOut?: Row;
  /** So that a session which vanishes between two page loads is noticed. */
  isSignedIn?: boolean;
  isOpen?: boolean;
}

/** Keeps it in localStorage, or nowhere if that is denied. */
export class Memory {
  readonly #key: string;

  constructor(key: string) {
    this.#key = key;
  }

  read(): Remembered {
    try {
      const { lastSignOut, isSignedIn, isOpen } = JSON.parse(localStorage.getItem(this.#key) ?? '');
      return {
        lastSignOut: Number.isFinite(lastSignOut?.at) ? lastSignOut : undefined,
        isSignedIn,
        isOpen,
      };
    } catch {
      return {};
    }
  }

  write(change: Remembered): void {
    try {
      localStorage.setItem(this.#key, JSON.stringify({ ...this.read(), ...change }));
    } catch {
      // The panel still shows what this page has seen.
    }
  }
}
