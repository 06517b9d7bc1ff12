import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { Page } from '../platform/page';

/**
 * What the tabs must know of their common cookie. It is in localStorage, which is read at once, and
 * outlives the record and the page. Where that is denied, a note is for this tab alone.
 */
export class TabNotes {
  /** False on the server, and where no cookie is sent. There is then never a note. */
  readonly isInUse = !!inject(Page).document && inject(SETTINGS).contract.withCredentials;
  readonly #notes: Record<string, string> =
    tryOrUndefined(() => (this.isInUse ? localStorage : undefined)) ?? {};

  keys(prefix: string): string[] {
    return Object.keys(this.#notes).filter((key) => key.startsWith(prefix));
  }

  get(key: string): string | undefined {
    return this.#notes[key];
  }

  set(key: string, value: number): void {
    if (this.isInUse) tryOrUndefined(() => (this.#notes[key] = `${value}`));
  }

  remove(key: string): void {
    delete this.#notes[key];
  }
}
