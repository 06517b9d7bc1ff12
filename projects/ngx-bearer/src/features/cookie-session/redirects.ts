import type { HttpRequest, HttpResponseBase } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { ApiScope, Page, SETTINGS, Timers, type Wire, tryOrUndefined } from '../../core';

type Outgoing = HttpRequest<unknown>;

/** The browser follows a redirect, so the sign of one is where the request ended up. */
export function endedElsewhere({ url }: Outgoing, { url: finalUrl }: HttpResponseBase): boolean {
  const placeOf = (each: string): string | undefined =>
    tryOrUndefined(() =>
      new URL(each, globalThis.document?.baseURI ?? 'http://invalid').href.replace(
        /\/?([?#].*)?$/,
        '',
      ),
    );
  return !!finalUrl && placeOf(finalUrl) !== placeOf(url);
}

/** Whether a request was redirected to a page, such as the login page, and not to a route that has moved. */
export function endedAtPage(request: Outgoing, answer: HttpResponseBase): boolean {
  const isPage = answer.status === 404 || /html/i.test(answer.headers.get('Content-Type') ?? '');
  return isPage && endedElsewhere(request, answer);
}

/** A redirect to another origin, such as a provider's, fails like a lost connection. This tells the two apart. */
@Injectable()
export class Redirects {
  readonly #settings = inject(SETTINGS);
  readonly #page = inject(Page);
  readonly #scope = inject(ApiScope);
  readonly #timers = inject(Timers);
  #asking?: Promise<boolean>;

  /** Whether a request has failed in the browser itself, while the server redirects "who am I". */
  async ledOffSite({ status, error }: HttpResponseBase & { error?: Wire }): Promise<boolean> {
    // A mock's failure is of neither kind, and no call must go past a mock.
    const isBrowsers = error instanceof TypeError || error?.isTrusted;
    if (status || !isBrowsers || !this.#page.document || this.#page.isOffline) return false;
    return (this.#asking ??= this.#ask().finally(() => (this.#asking = undefined)));
  }

  /** Only `fetch` can stop at a redirect. */
  async #ask(): Promise<boolean> {
    const { contract, timeoutMs } = this.#settings;
    const url = this.#scope.urlOf(contract.profile?.({ accessToken: '' }).url ?? '');
    const asking = fetch(url, { redirect: 'manual', credentials: 'include', cache: 'no-store' });
    return this.#timers.within(timeoutMs, asking).then(
      ({ type }) => type === 'opaqueredirect',
      () => false,
    );
  }
}
