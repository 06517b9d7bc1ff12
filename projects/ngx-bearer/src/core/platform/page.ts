import {
  DOCUMENT,
  DestroyRef,
  Injector,
  NgZone,
  PLATFORM_ID,
  inject,
  runInInjectionContext,
} from '@angular/core';
import { Observable, type Subscription } from 'rxjs';
import { tryOrUndefined } from '../contract/try-or-undefined';

/** MSW's own script, and our wrapper of it. */
const MSW_SCRIPT = /^[^?]*\/(mockServiceWorker|mock-worker)\.js(\?|$)/;

/** The page that the app runs in, for as long as the app lives. */
export class Page {
  /** `null` on the server. */
  readonly document = inject(PLATFORM_ID) === 'browser' ? inject(DOCUMENT) : null;
  readonly zone = inject(NgZone);
  readonly #injector = inject(Injector);
  readonly #life = new AbortController();
  /** Aborts when the injector is destroyed. */
  readonly alive = this.#life.signal;

  constructor() {
    // Without a reason, each render on the server would pay for an exception's stack.
    inject(DestroyRef).onDestroy(() => this.#life.abort('destroyed'));
  }

  /** True only if the device knows that it has no network. */
  get isOffline(): boolean {
    return this.document?.defaultView?.navigator.onLine === false;
  }

  /** Firefox sends a `keepalive` request past the page's service worker, which may be the server. */
  get keepaliveSkipsWorker(): boolean {
    return !!this.#worker && navigator.userAgent.includes('Firefox/');
  }

  /** A service worker may answer from a cache, whatever the headers say. MSW's, which an app has in dev mode, has none. */
  get hasCachingWorker(): boolean {
    const worker = this.#worker;
    if (ngDevMode && MSW_SCRIPT.test(worker?.scriptURL ?? '')) return false;
    return !!worker;
  }

  get #worker(): ServiceWorker | null | undefined {
    return tryOrUndefined(() => this.document?.defaultView?.navigator.serviceWorker.controller);
  }

  /**
   * Subscribes in an injection context, as a request that was not held would have been. Some
   * backends need one: angular-in-memory-web-api makes its real backend on the first use.
   */
  inContext<T>(make: () => Observable<T>): Observable<T> {
    return new Observable((subscriber) => {
      const subscribe = (): Subscription => make().subscribe(subscriber);
      return this.alive.aborted ? subscribe() : runInInjectionContext(this.#injector, subscribe);
    });
  }

  /** Listens, outside the zone, for events that reach the window, also those that don't bubble. */
  listen(
    types: readonly string[],
    listener: (event: Event) => void,
    target: EventTarget | null | undefined = this.document?.defaultView,
  ): void {
    const options = { capture: true, passive: true };
    for (const type of types) {
      this.zone.runOutsideAngular(() => target?.addEventListener(type, listener, options));
      this.alive.addEventListener('abort', () =>
        target?.removeEventListener(type, listener, options),
      );
    }
  }
}
