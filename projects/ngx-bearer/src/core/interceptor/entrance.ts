import type { HttpHandlerFn } from '@angular/common/http';
import { InjectionToken, inject } from '@angular/core';
import { READ_SETTINGS } from '../config/settings';
import { LAST_STEP, injectAll } from '../hooks';
import { RequestSender } from './request-sender';

/** A token, so that its name tells an app without it what is missing. */
export const ENTRANCE = new InjectionToken<Entrance>(ngDevMode ? 'provideAuth()' : '');

/**
 * All that a request looks up. It needs no config, since a request may come while the app is still
 * loading what its config function reads.
 */
export class Entrance {
  readonly #readSettings = inject(READ_SETTINGS);
  readonly #lastSteps = injectAll(LAST_STEP);
  #sender?: RequestSender;

  withLastSteps(handler: HttpHandlerFn): HttpHandlerFn {
    return this.#lastSteps.reduce((next, wrap) => wrap(next), handler);
  }

  /** Call it in an injection context. It gives nothing while the config can't be read. */
  sender(): RequestSender | undefined {
    if (this.#sender) return this.#sender;
    try {
      this.#readSettings();
    } catch (error) {
      if (ngDevMode) {
        console.warn(
          `ngx-bearer: a request went without a token, since the config can't be read yet. ${error}`,
        );
      }
      return undefined;
    }
    return (this.#sender = inject(RequestSender));
  }
}
