import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { SESSION_KIND } from '../hooks';
import { setMark } from '../platform/marks';
import { TabNotes } from '../storage/tab-notes';

/** A logout request that has not reached the server, while a cookie could bring the session back. */
export class PendingLogout {
  readonly #settings = inject(SETTINGS);
  readonly #kind = inject(SESSION_KIND);
  readonly #notes = inject(TabNotes);
  readonly #key = `ngx-bearer-logout:${this.#settings.storageKey}`;

  /** The name of the mark by which a server knows to render a guest. */
  readonly markName = `logout-${this.#settings.storageKey}`;

  get isPending(): boolean {
    return !!this.#notes.get(this.#key);
  }

  begin(): void {
    if (!this.#kind.findsSessions) return;
    this.#notes.set(this.#key, Infinity);
    this.#mark('ended');
  }

  /** The server has ended the session, or a later sign-in has replaced the cookie. */
  settle(): void {
    this.#notes.remove(this.#key);
    this.#mark('');
  }

  #mark(mark: 'ended' | ''): void {
    if (!this.#kind.hasToken && this.#notes.isInUse) setMark(this.markName, mark);
  }
}
