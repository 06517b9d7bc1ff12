import { type SetCookie, splitPair } from './set-cookie';

type Cookie = Pick<SetCookie, 'name' | 'pair' | 'path'>;

/** One visitor's cookies, for the time of one render. */
export class VisitorJar {
  readonly #basePath: string;
  #cookies: Cookie[];

  /** A `Cookie` header tells no path. Each counts as the whole site's, or that of the app's base. */
  constructor(header: string, basePath = '/') {
    this.#basePath = basePath;
    this.#cookies = header
      .split(';')
      .map((pair) => ({ name: splitPair(pair)[0], pair: pair.trim(), path: '/' }))
      .filter(({ pair }) => pair);
  }

  /** The `Cookie` header for a path, with the longer paths first. */
  headerFor(pathname: string): string {
    return this.#cookies
      .filter(({ path }) => isUnder(pathname, path))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ pair }) => pair)
      .join('; ');
  }

  has(pair: string): boolean {
    return this.#cookies.some((cookie) => cookie.pair === pair);
  }

  take({ name, pair, path: given, isRemoval }: SetCookie): void {
    const path = [given, `${given}/`].includes(this.#basePath) ? '/' : given;
    const others = this.#cookies.filter((each) => each.name !== name || each.path !== path);
    this.#cookies = isRemoval ? others : [...others, { name, pair, path }];
  }
}

function isUnder(pathname: string, path: string): boolean {
  return pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`);
}
