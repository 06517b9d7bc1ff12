/** A `Set-Cookie` line, as RFC 6265 reads it. */
export interface SetCookie {
  name: string;
  /** The name and the value, as a `Cookie` header has them. */
  pair: string;
  path: string;
  isRemoval: boolean;
  /** The line for the visitor. It comes with another address than the API's, so it spells out its path. */
  forVisitor: string;
}

/** Gives nothing for a line that a browser would ignore at this address. */
export function readSetCookie(line: string, from: URL, now: number): SetCookie | undefined {
  const [first, ...rest] = line.split(';').map(splitPair);
  const attributes = new Map(rest.map(([name, value]) => [name.toLowerCase(), value]));
  const [name, value] = first;
  const domain = attributes.get('domain')?.replace(/^\./, '').toLowerCase();
  const isForHost = !domain || `.${from.hostname}`.endsWith(`.${domain}`);
  if (!name || !line.split(';', 1)[0].includes('=') || !isForHost) return undefined;

  const givenPath = attributes.get('path');
  const hasPath = givenPath?.startsWith('/');
  const path = givenPath && hasPath ? givenPath : defaultPathOf(from);
  const maxAge = attributes.get('max-age') ?? '';
  const isRemoval = /^-?\d+$/.test(maxAge)
    ? Number(maxAge) <= 0
    : Date.parse(attributes.get('expires') ?? '') <= now;
  // The API may take the site for plain HTTP, since that is how this server calls it.
  const lacksSecure = from.protocol === 'https:' && !attributes.has('secure');
  const forVisitor = line + (hasPath ? '' : `; Path=${path}`) + (lacksSecure ? '; Secure' : '');
  return { name, pair: `${name}=${value}`, path, isRemoval, forVisitor };
}

export function splitPair(text: string): [name: string, value: string] {
  const [name, ...value] = text.split('=');
  return [name.trim(), value.join('=').trim()];
}

function defaultPathOf({ pathname }: URL): string {
  return pathname.slice(0, pathname.lastIndexOf('/')).replaceAll(';', '%3B') || '/';
}
