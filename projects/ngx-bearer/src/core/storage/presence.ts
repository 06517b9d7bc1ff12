import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { HAS_OWN_STORE } from '../hooks';
import { hasMark, setMark } from '../platform/marks';
import { Page } from '../platform/page';

/**
 * Lets the pages that share the record see that one of them has died. A page keeps a Web Lock,
 * which the browser frees however the page ends. Without Web Locks it leaves a mark as it unloads.
 */
export class Presence {
  readonly #names = new Set<string>();
  /** Web Locks reach as far as IndexedDB does. A store of the app's own may reach further. */
  readonly #locks?: LockManager;

  constructor() {
    const page = inject(Page);
    if (!page.document || inject(SETTINGS).endsWithPage) return;
    if (!inject(HAS_OWN_STORE, { optional: true }))
      this.#locks = tryOrUndefined(() => navigator.locks);
    page.listen(['pagehide'], () => this.#names.forEach((name) => setMark(name, 'gone')));
  }

  /** Shows that this page lives, under a name, until the returned function is called. */
  async show(name: string): Promise<() => void> {
    const release = await this.hold(name);
    if (release) return release;
    this.#names.add(name);
    return () => this.#names.delete(name);
  }

  /** Waits for a Web Lock, and resolves with the function that frees it. With nothing, if it can't be had. */
  hold(name: string, giveUp?: () => Promise<unknown>): Promise<(() => void) | undefined> {
    return new Promise((resolve) => {
      if (!this.#locks) return resolve(undefined);
      const patience = new AbortController();
      const keep = (): Promise<void> => new Promise((free) => resolve(free));
      this.#locks
        .request(lockName(name), { signal: patience.signal }, keep)
        .catch(() => resolve(undefined));
      void giveUp?.().then(() => patience.abort());
    });
  }

  async isGone(name: string): Promise<boolean> {
    const isFree = await this.#locks
      ?.request(lockName(name), { ifAvailable: true, mode: 'shared' }, (lock) => !!lock)
      .catch(() => false);
    return isFree || hasMark(name, 'gone');
  }

  /** Removes what a dead page has left behind. */
  forget(name?: string): void {
    if (name && hasMark(name, 'gone')) setMark(name, '');
  }
}

function lockName(name: string): string {
  return `ngx-bearer:${name}`;
}
