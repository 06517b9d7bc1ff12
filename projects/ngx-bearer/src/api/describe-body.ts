import type { Reply } from '../contract/auth-contract';
import { isObject } from '../contract/parse-body';

/** Says what a body is like, for a dev-mode message. It names keys and never values. */
export function describeBody({ body }: Reply): string {
  if (body === null) return 'an empty body';
  if (!isObject(body)) {
    if (/^</.test(`${body}`)) return 'an HTML page';
    return /^[{[]/.test(`${body}`) ? 'malformed JSON' : 'plain text';
  }
  const keys = Object.entries(body).flatMap(([key, value]) =>
    isObject(value) && !Array.isArray(value)
      ? Object.keys(value).map((inner) => `${key}.${inner}`)
      : key,
  );
  return `JSON with the keys: ${keys.slice(0, 30).join(', ') || '(none)'}`;
}
