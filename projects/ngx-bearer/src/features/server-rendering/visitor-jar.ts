/** One visitor's cookies, for the time of one render. */
export class VisitorJar {
  #header: string;

  constructor(header: string) {
    this.#header = header;
  }

  /** As the visitor sent it, until the API sets a cookie. */
  get header(): string {
    return this.#header;
  }

  has(pair: string): boolean {
    return this.#pairs().includes(pair);
  }

  take(setCookie: string, now: number): void {
    const [pair, ...attributes] = setCookie.split(';').map((part) => part.trim());
    const name = pair.slice(0, pair.indexOf('=') + 1);
    if (!name) return;
    const valueOf = (key: string): string | undefined =>
      attributes.find((each) => each.toLowerCase().startsWith(key))?.slice(key.length);
    const maxAge = valueOf('max-age=');
    const isRemoved = maxAge ? Number(maxAge) <= 0 : Date.parse(valueOf('expires=') ?? '') <= now;
    const others = this.#pairs().filter((each) => !each.startsWith(name));
    this.#header = [...others, ...(isRemoved ? [] : [pair])].join('; ');
  }

  #pairs(): string[] {
    return this.#header
      .split(';')
      .map((pair) => pair.trim())
      .filter(Boolean);
  }
}
