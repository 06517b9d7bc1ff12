import { ErrorHandler, inject } from '@angular/core';
import { type Observable, concatMap, from } from 'rxjs';
import { SETTINGS, isPromise } from '../config/settings';
import { AuthError } from '../contract/auth-error';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { Page } from '../platform/page';

/** The rest of a path with no dot and no escape in it, which therefore can't climb out. */
const PLAIN_PATH = /^\w[^.%?]*(\?|$)/;

/** Decides which URLs get the token, by parsed origin and whole path segments. */
export class ApiScope {
  readonly #document = inject(Page).document;
  #base = '';
  #prefixes: string[] = [];
  readonly #skipped = this.#toPrefixes(inject(SETTINGS).skipUrls);
  /** Until a promised `apiUrl` is there. If that fails, it stays, rejected. */
  #pending?: Promise<void>;

  constructor() {
    const { apiUrls } = inject(SETTINGS);
    if (!isPromise(apiUrls)) {
      this.#learn(apiUrls);
      return;
    }
    const errors = inject(ErrorHandler, { optional: true });
    this.#pending = apiUrls.then(
      (urls) => this.#learn(urls),
      (cause: unknown) => {
        throw new AuthError('unavailable', ngDevMode && 'The promised apiUrl failed.', { cause });
      },
    );
    this.#pending.catch((error: AuthError) => errors?.handleError(error.cause));
  }

  get pending(): Promise<void> | undefined {
    return this.#pending;
  }

  whenKnown<T>(then: () => Observable<T>): Observable<T> {
    return this.#pending ? from(this.#pending).pipe(concatMap(then)) : then();
  }

  /** The URL for one of the contract's paths. */
  urlOf(path: string): string {
    return /^(https?:)?\/\//i.test(path) ? path : this.#base + path.replace(/^\//, '');
  }

  covers(url: string): boolean {
    if (this.#pending || this.skips(url)) return false;
    // Parsing costs more than all the rest of a request, and most URLs don't need it.
    if (url.startsWith(this.#base) && PLAIN_PATH.test(url.slice(this.#base.length))) return true;
    return this.#isUnder(this.#prefixes, url);
  }

  /** Known even while a promised `apiUrl` is not. */
  skips(url: string): boolean {
    return this.#skipped.length > 0 && this.#isUnder(this.#skipped, url);
  }

  #isUnder(prefixes: string[], url: string): boolean {
    const target = tryOrUndefined(() => this.#resolve(url));
    return prefixes.some((prefix) => target?.startsWith(prefix));
  }

  #toPrefixes(urls: readonly string[]): string[] {
    return urls.map((url) => this.#resolve(url).replace(/\/+$/, '/'));
  }

  #learn(urls: readonly string[]): void {
    this.#base = urls[0].replace(/\/*$/, '/');
    this.#prefixes = this.#toPrefixes(urls);
    this.#pending = undefined;
    if (ngDevMode) warnOfIdleSkips(this.#skipped, this.#prefixes);
  }

  #resolve(url: string): string {
    // The server has no page; any base keeps relative URLs apart from other origins.
    const { protocol, host, pathname } = new URL(url, this.#document?.baseURI ?? 'http://invalid');
    return `${protocol}//${host}${pathname}/`;
  }
}

function warnOfIdleSkips(skipped: string[], covered: string[]): void {
  const meets = (skip: string): boolean =>
    covered.some((api) => skip.startsWith(api) || api.startsWith(skip));
  for (const skip of skipped.filter((each) => !meets(each))) {
    console.warn(
      `ngx-bearer: ${skip} in skipUrls is under no apiUrl, so it skips nothing. Write it as apiUrl is written, as in ${covered[0]}public.`,
    );
  }
}
