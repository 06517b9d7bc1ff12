import { Injectable, inject } from '@angular/core';
import { Page, type Wire, isRecord, tryOrUndefined } from '../../core';
import { ThisDocument } from './this-document';

const KEY = 'ngx-bearer:users-left';
const TAG = 'ngxBearerUser';
const ROUTERS_OWN = ['navigationId', 'ɵrouterPageId'];

/**
 * A navigation's `state` outlives a reload, in every entry of the history. So a user's entries are
 * tagged with the number of users who have left this tab, and lose their state once that has gone up.
 */
@Injectable()
export class HistoryState {
  readonly #document = inject(ThisDocument);
  #usersLeft = 0;

  constructor() {
    const page = inject(Page);
    if (!page.document) return;
    this.#dropIfAnothers();
    // At start-up, so that this runs before the router's listener.
    page.listen(['popstate'], (event) => {
      if (this.#dropIfAnothers()) Object.defineProperty(event, 'state', { value: history.state });
    });
  }

  /** The current entry is that of the user who is here. */
  tag(): void {
    const state: Wire = history.state;
    const isTheApps = (name: string): boolean => !ROUTERS_OWN.includes(name);
    if (isRecord(state) && Object.keys(state).some(isTheApps)) {
      history.replaceState({ ...state, [TAG]: this.#count() }, '');
    }
  }

  noteUserLeft(): void {
    this.#usersLeft = this.#count() + 1;
    tryOrUndefined(() => this.#document.storage.setItem(KEY, `${this.#usersLeft}`));
  }

  /** Read each time, since the back/forward cache may bring back an older document. */
  #count(): number {
    return Number(tryOrUndefined(() => this.#document.storage.getItem(KEY))) || this.#usersLeft;
  }

  #dropIfAnothers(): boolean {
    const state: Wire = history.state;
    if (state?.[TAG] === undefined || state[TAG] === this.#count()) return false;
    const kept = Object.entries(state).filter(([name]) => ROUTERS_OWN.includes(name));
    history.replaceState(Object.fromEntries(kept), '');
    return true;
  }
}
