import { Injectable, inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { Page } from '../platform/page';

/** The rest of a path with no dot and no escape in it, which therefore can't climb out. */
const PLAIN_PATH = /^\w[^.%?]*(\?|$)/;

/** Decides which URLs get the token, by parsed origin and whole path segments. */
@Injectable()
export class ApiScope {
  readonly #document = inject(Page).document;
  readonly #base = inject(SETTINGS).base;
  readonly #prefixes = inject(SETTINGS).apiUrls.map((url) =>
    this.#resolve(url).replace(/\/+$/, '/'),
  );

  covers(url: string): boolean {
    // Parsing costs more than all the rest of a request, and most URLs don't need it.
    if (url.startsWith(this.#base) && PLAIN_PATH.test(url.slice(this.#base.length))) return true;
    try {
      const target = this.#resolve(url);
      return this.#prefixes.some((prefix) => target.startsWith(prefix));
    } catch {
      return false;
    }
  }

  #resolve(url: string): string {
    // The server has no page; any base keeps relative URLs apart from other origins.
    const { protocol, host, pathname } = new URL(
      url,
      this.#document?.baseURI ?? 'http://server.invalid',
    );
    return `${protocol}//${host}${pathname}/`;
  }
}
