import { PlatformLocation } from '@angular/common';
import { Injectable, InjectionToken, REQUEST, inject } from '@angular/core';
import { ApiScope } from '../../core';

/** Stands for the page's own origin, which only a header could tell. */
const OWN_ORIGIN = 'http://own.invalid';
const FILE_NAME = /^(?!\/api\/).*\.[a-z][a-z\d]{1,4}$/i;

export const API_ORIGIN = new InjectionToken<string | null>(ngDevMode ? 'apiOrigin' : '');

/** The first `apiUrl` has two addresses: the one that browsers use, and the one that this server does. */
@Injectable()
export class ApiAddress {
  readonly #request = inject(REQUEST, { optional: true });
  readonly #apiOrigin = inject(API_ORIGIN);
  readonly #scope = inject(ApiScope);
  readonly #base = new URL(inject(PlatformLocation).getBaseHrefFromDOM() || '/', OWN_ORIGIN);
  /** What the visitor has asked for. Its host is only their word, so no request is sent there with a cookie. */
  readonly page = new URL(this.#request?.url ?? OWN_ORIGIN);
  #places?: { api: URL; inner: string; outer: string };

  /** False for a relative `apiUrl` with no `apiOrigin`. */
  get isKnown(): boolean {
    return !!this.#apiOrigin || /^https?:/i.test(this.#scope.urlOf(''));
  }

  get basePath(): string {
    return this.#base.pathname;
  }

  resolve(url: string): URL {
    return new URL(url, OWN_ORIGIN + this.basePath);
  }

  /** Where this server reaches a URL, if that is under the first `apiUrl`. */
  inner(url: URL): URL | undefined {
    const { api, inner, outer } = this.#find();
    const isUnder =
      [api.origin, inner, outer].includes(url.origin) &&
      `${url.pathname}/`.startsWith(api.pathname);
    const isSkipped = this.#scope.skips(api.origin.replace(OWN_ORIGIN, '') + url.pathname);
    return isUnder && !isSkipped ? new URL(inner + url.pathname + url.search) : undefined;
  }

  /** Where a browser would have asked for it. */
  outer({ pathname }: URL): URL {
    return new URL(this.#find().outer + pathname);
  }

  /** An `apiUrl` of `'/'` covers the app's own files too. */
  mayBeOwnFile({ pathname }: URL): boolean {
    const { api } = this.#find();
    const coversApp = api.origin === OWN_ORIGIN && this.basePath.startsWith(api.pathname);
    return coversApp && FILE_NAME.test(pathname);
  }

  /** Not sooner, since `apiUrl` may be promised. */
  #find(): { api: URL; inner: string; outer: string } {
    if (this.#places) return this.#places;
    const api = this.resolve(this.#scope.urlOf(''));
    const inner = new URL(this.#apiOrigin ?? api).origin;
    const outer = api.origin === OWN_ORIGIN ? this.page.origin : api.origin;
    return (this.#places = { api, inner, outer });
  }
}
