import type { Wire } from './auth-contract';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/**
 * JSON if it parses, else the text; `null` if empty. An integer too large for a JavaScript
 * number becomes a string, since a rounded user id is another user's.
 */
export function parseBody(raw: string): Wire {
  // Trimming also removes a byte-order mark.
  const text = withoutXssiPrefix(raw.trim());
  try {
    const body: unknown = JSON.parse(text);
    return /\d{16}/.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, quoteIfUnsafe)) : body;
  } catch {
    return text || null;
  }
}

/** Some servers guard their JSON with a first line that no script could run. */
export function withoutXssiPrefix(text: string): string {
  return text.replace(/^\)]}',?\r?\n/, '');
}

function quoteIfUnsafe(literal: string): string {
  return /^-?\d+$/.test(literal) && !Number.isSafeInteger(+literal) ? `"${literal}"` : literal;
}

export function isObject(value: unknown): value is Record<string, Wire> {
  return !!value && typeof value === 'object';
}

export function isRecord(value: unknown): value is Record<string, Wire> {
  return isObject(value) && !Array.isArray(value);
}

export const MAX_BYTES = 8 * 2 ** 20;
const MAX_DEPTH = 100;

/** Goes level by level, since recursion is what such a body would break. */
export function isTooDeep(body: unknown): boolean {
  let level = [body].filter(isObject);
  for (let depth = 0; level.length; depth++) {
    if (depth === MAX_DEPTH) return true;
    level = level.flatMap((each) => Object.values(each).filter(isObject));
  }
  return false;
}
