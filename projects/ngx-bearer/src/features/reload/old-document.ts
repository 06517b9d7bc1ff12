import type { HttpHandlerFn } from '@angular/common/http';
import { Injectable } from '@angular/core';
import { Subject, concatMap, defer, take } from 'rxjs';
import { type Events, isAuthCall } from '../../core';

/**
 * Cuts a document off from the network, once it is to be replaced. Every request asks it, also one
 * that loads the config, so it depends on none of the core's services.
 */
@Injectable()
export class OldDocument {
  readonly #reopened$ = new Subject<void>();
  #isClosed = false;
  /** A call of the library's would now carry the next user's cookie. */
  #isMute = false;

  get isClosed(): boolean {
    return this.#isClosed;
  }

  close(): void {
    this.#isClosed = true;
  }

  mute(): void {
    this.#isMute = true;
  }

  /** The document stays after all, and what it has kept back goes on. */
  reopen(): void {
    this.#isClosed = false;
    this.#reopened$.next();
  }

  lastStep(next: HttpHandlerFn): HttpHandlerFn {
    return (request) => {
      const mayGo = !this.#isClosed || (isAuthCall(request) && !this.#isMute);
      return mayGo ? next(request) : this.#keepBack(() => next(request));
    };
  }

  /** Keeps a request back before it counts as open, since a login waits for an open write. */
  firstStep(sending$: Events): Events {
    return defer(() => (this.#isClosed ? this.#keepBack(() => sending$) : sending$));
  }

  /** It does not fail, since that would set off the app's retries. */
  #keepBack(send: () => Events): Events {
    return this.#reopened$.pipe(take(1), concatMap(send));
  }
}
