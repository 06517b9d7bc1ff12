import { tryOrUndefined } from '../contract/try-or-undefined';

/**
 * A small note that holds no secret and, unlike the record, is written at once.
 *
 * - `live`: this `remember: false` session belongs to this run of the browser.
 * - `ended`: this session is logged out, even if the page unloads before the record is removed.
 * - `gone`: the page that held the lease under this name has unloaded.
 */
export type Mark = 'live' | 'ended' | 'gone';

const LIFETIME = { live: '', ended: 'max-age=31536000', gone: 'max-age=3600', '': 'max-age=0' };

/** A cross-site frame may keep only the second kind of cookie. */
const COOKIE_KINDS = ['samesite=lax', 'samesite=none;secure;partitioned'];

/** Uses the first place that keeps the mark. The empty mark removes one from every place. */
export function setMark(id: string, mark: Mark | ''): void {
  const name = cookieNameOf(id);
  const isKept = (): boolean => mark !== '' && hasMark(id, mark);
  for (const kind of COOKIE_KINDS) {
    tryOrUndefined(() => (document.cookie = `${name}=${mark};path=/;${kind};${LIFETIME[mark]}`));
    if (isKept()) return;
  }
  if (mark) tryOrUndefined(() => storageFor(mark).setItem(name, mark));
  else
    tryOrUndefined(() => [sessionStorage, localStorage].forEach((each) => each.removeItem(name)));
}

export function hasMark(id: string, mark: Mark): boolean {
  const name = cookieNameOf(id);
  return (
    tryOrUndefined(() => document.cookie.includes(`${name}=${mark}`)) ||
    tryOrUndefined(() => storageFor(mark).getItem(name)) === mark
  );
}

/** In place of a cookie. A logout must outlive its tab; the other marks must not pile up. */
function storageFor(mark: Mark): Storage {
  return mark === 'ended' ? localStorage : sessionStorage;
}

export function cookieNameOf(id: string): string {
  return `ngx-bearer-${encodeURIComponent(id)}`;
}
