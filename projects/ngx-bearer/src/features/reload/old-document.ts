import type { HttpHandlerFn, HttpRequest } from '@angular/common/http';
import { Injectable } from '@angular/core';
import { NEVER } from 'rxjs';
import { isAuthCall } from '../../core';

/**
 * Cuts a document off from the network, once it is to be replaced. Every request asks it, also one
 * that loads the config, so it depends on none of the core's services.
 */
@Injectable()
export class OldDocument {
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

  /** A request that is kept back never ends. A failure would set off the app's retries. */
  lastStep(next: HttpHandlerFn): HttpHandlerFn {
    const mayGo = (request: HttpRequest<unknown>): boolean =>
      !this.#isClosed || (isAuthCall(request) && !this.#isMute);
    return (request) => (mayGo(request) ? next(request) : NEVER);
  }
}
