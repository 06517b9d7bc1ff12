/**
 * A cookie that holds no secret and does two things that the record can't. `live` ends with the
 * browser. `ended` is written at once, so a logout holds even if the page unloads before the
 * record is removed.
 */
export type Mark = 'live' | 'ended' | '';

const LIFETIME: Record<Mark, string> = { live: '', ended: 'max-age=31536000', '': 'max-age=0' };

export function setMark(document: Document | null, id: string, mark: Mark): void {
  try {
    if (document)
      document.cookie = `ngx-bearer-${id}=${mark};path=/;samesite=lax;${LIFETIME[mark]}`;
  } catch {
    // A sandboxed frame has no cookies. It has no storage either, so there is nothing to mark.
  }
}

export function hasMark(document: Document | null, id: string, mark: Mark): boolean {
  return !!document?.cookie.includes(`ngx-bearer-${id}=${mark}`);
}
