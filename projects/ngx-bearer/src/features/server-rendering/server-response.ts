import { PlatformLocation } from '@angular/common';
import { EnvironmentInjector, Injectable, RESPONSE_INIT, inject } from '@angular/core';
import { EventType, Router } from '@angular/router';

/** The status and the headers of the page that is being rendered. */
@Injectable()
export class ServerResponse {
  readonly #init = inject(RESPONSE_INIT, { optional: true }) ?? {};
  readonly #injector = inject(EnvironmentInjector);
  readonly #location = inject(PlatformLocation);

  get #headers(): Headers {
    const { headers } = this.#init;
    return (this.#init.headers = headers instanceof Headers ? headers : new Headers(headers));
  }

  varyByCookie(): void {
    this.#headers.append('Vary', 'Cookie');
  }

  makePrivate(): void {
    this.#headers.set('Cache-Control', 'private, no-store');
  }

  setCookie(line: string): void {
    this.#headers.append('Set-Cookie', line);
    this.makePrivate();
  }

  /** Angular answers a changed address with a redirect that has none of these headers. So this makes the redirect itself. */
  keepHeadersOnRedirect(): void {
    const router = this.#injector.get(Router);
    const address = (): string => this.#location.pathname + this.#location.search;
    const spelling = (url: string): string => `${router.parseUrl(url.replace(/\/+(\?|$)/, '$1'))}`;
    const asked = address();
    router.events.subscribe(({ type }) => {
      if (type !== EventType.NavigationEnd || spelling(address()) === spelling(asked)) return;
      this.#init.status = 302;
      // Two slashes would name another site.
      this.#headers.set('Location', address().replace(/^[/\\]+/, '/') + this.#location.hash);
      this.#location.replaceState(null, '', asked);
    });
  }
}
