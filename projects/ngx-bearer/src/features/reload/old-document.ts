import type { HttpHandlerFn, HttpRequest } from '@angular/common/http';
import { Injectable } from '@angular/core';
import { NEVER } from 'rxjs';
import { type ViewState, isAuthCall } from '../../core';

/**
 * Cuts a document off from the session and the network, once it is to be replaced. The core asks it
 * at each step, so it depends on none of the core's services.
 */
@Injectable()
export class OldDocument {
  /** The logouts and refreshes that are under way. */
  readonly #work = new Set<Promise<unknown>>();
  #isClosed = false;
  /** A call of the library's would now carry the next user's cookie. */
  #isMute = false;

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Sees each state before it is set. `DocumentReload` gives it, as it starts. */
  adjustState = (next: ViewState): ViewState => next;

  close(): void {
    this.#isClosed = true;
  }

  mute(): void {
    this.#isMute = true;
  }

  /** A request that is kept back never ends. A failure would set off the app's retries. */
  lastStep(next: HttpHandlerFn): HttpHandlerFn {
    const mayGo = (request: HttpRequest<unknown>): boolean =>
      !this.#isClosed || (isAuthCall(request) && !this.#isMute);
    return (request) => (mayGo(request) ? next(request) : NEVER);
  }

  noteWork(work: Promise<unknown>): void {
    const forget = (): void => void this.#work.delete(work);
    this.#work.add(work);
    work.then(forget, forget);
  }

  async whenWorkIsDone(): Promise<void> {
    while (this.#work.size) await Promise.allSettled(this.#work);
  }
}
