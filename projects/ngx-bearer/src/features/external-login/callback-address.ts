import { Location, PlatformLocation } from '@angular/common';
import { Injectable, inject } from '@angular/core';
import { Page, pathOf } from '../../core';
import { EXTERNAL_LOGIN_OPTIONS } from './external-login-options';

/** Takes what a backend has put in the callback's address, and leaves none of it there. */
@Injectable()
export class CallbackAddress {
  readonly #path = inject(EXTERNAL_LOGIN_OPTIONS).callbackPath;
  readonly #document = inject(Page).document;
  readonly #location = inject(Location);
  readonly #platform = inject(PlatformLocation);
  #taken = '';

  /** Absolute, also under hash routing and a `<base href>`. */
  urlFor(state: string): string {
    const external = this.#location.prepareExternalUrl(`${this.#path}?state=${state}`);
    return new URL(external, this.#document?.baseURI).href;
  }

  /** Runs before the router starts, so that no return URL, event or trace gets a token. */
  clean(): void {
    const url = this.#location.path(true);
    if (!this.#document || pathOf(url) !== this.#path) return;
    // Under hash routing, a backend may put its parameters in front of the hash.
    const { search, pathname } = this.#platform;
    this.#taken += `${search}?${parametersOf(url)}`;
    this.#location.replaceState(this.#path);
    if (search && !this.#document.querySelector('base')) {
      this.#platform.replaceState(null, '', pathname + this.#platform.hash);
    }
  }

  /** The parameters of the query and the fragment, once. */
  take(routerUrl: string): Record<string, string> {
    this.clean();
    const all = `${parametersOf(routerUrl)}?${this.#taken}`;
    this.#taken = '';
    // Some backends add a second question mark.
    return Object.fromEntries(new URLSearchParams(all.replace(/[?#]/g, '&')));
  }
}

/** The query and the fragment. */
function parametersOf(url: string): string {
  return url.replace(/^[^?#]*/, '');
}
