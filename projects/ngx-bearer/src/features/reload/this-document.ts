import { Injectable, inject } from '@angular/core';
import { Page } from '../../core';

/** The browser's part of a reload. */
@Injectable()
export class ThisDocument {
  readonly #page = inject(Page);
  #isHidden = false;
  #isBeingLeft = false;
  #ownBeforeUnload: Window['onbeforeunload'] = null;

  constructor() {
    // At start-up, since listeners run in the order in which they were added.
    this.#page.listen(['beforeunload'], (event) => {
      if (!this.#isHidden) return;
      this.#isBeingLeft = true;
      event.stopImmediatePropagation();
    });
    // Shortcuts listen on the document, and need nothing on screen.
    this.#page.listen(['keydown', 'keyup', 'keypress'], (event) => {
      if (this.#isHidden) event.stopImmediatePropagation();
    });
    // The back/forward cache has kept a document that the app left by `location`.
    this.#page.listen(['pageshow'], (event) => {
      if (this.#isHidden && (event as PageTransitionEvent).persisted) this.loadAnew();
    });
  }

  /** Since it was hidden, the browser has set out for another address. */
  get isBeingLeft(): boolean {
    return this.#isBeingLeft;
  }

  /** Whether it began as a reload, no longer ago than this. */
  isReloadWithin(ms: number): boolean {
    const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    return entry?.type === 'reload' && performance.now() < ms;
  }

  /** What outlives the document, in this tab alone. Reading it may throw. */
  get storage(): Pick<Storage, 'getItem' | 'setItem'> {
    return sessionStorage;
  }

  hide(): void {
    this.#isHidden = true;
    this.#ownBeforeUnload = window.onbeforeunload;
    window.onbeforeunload = null;
    // A modal dialog escapes `inert` and `visibility`, but not this.
    document.documentElement.style.setProperty('display', 'none', 'important');
  }

  show(): void {
    this.#isHidden = this.#isBeingLeft = false;
    window.onbeforeunload = this.#ownBeforeUnload;
    document.documentElement.style.removeProperty('display');
  }

  /** Whether the app's server answers. A device may say that it is online, and reach nothing. */
  async isServed(): Promise<boolean> {
    if (!location.protocol.startsWith('http')) return true;
    // The address may hold a link's secret, and the base may be another host's.
    const { pathname } = new URL(document.baseURI);
    const options = { method: 'HEAD', cache: 'no-store', redirect: 'manual' } as const;
    const { status } = await fetch(location.origin + pathname, options);
    return ![502, 503, 504].includes(status);
  }

  /** Under hash routing, `location.replace` would load nothing. */
  loadAnew(): void {
    location.reload();
  }
}
