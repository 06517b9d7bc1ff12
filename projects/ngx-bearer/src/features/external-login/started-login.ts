import { Injectable, inject } from '@angular/core';
import { AuthError, SETTINGS, type SignInOptions, tryOrUndefined } from '../../core';

const GOOD_FOR_MS = 600_000;

/** A login that this tab has sent the browser off for. */
export interface Started extends SignInOptions {
  state: string;
  startedAt: number;
  returnUrl?: string;
}

/** Keeps it in sessionStorage, which only this tab can read, and which outlives the trip. */
@Injectable()
export class StartedLogin {
  readonly #key = `ngx-bearer:${inject(SETTINGS).storageKey}:external`;

  save(started: Started): void {
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(started));
    } catch (cause) {
      const hint = ngDevMode && 'An external login needs sessionStorage, which is denied.';
      throw new AuthError('unavailable', hint, { cause });
    }
  }

  read(): Started | undefined {
    return tryOrUndefined(() => JSON.parse(sessionStorage.getItem(this.#key) ?? '')) ?? undefined;
  }

  clear(): void {
    tryOrUndefined(() => sessionStorage.removeItem(this.#key));
  }
}

export function isRecent({ startedAt }: Started, now: number): boolean {
  return Math.abs(now - startedAt) < GOOD_FOR_MS;
}
