import { type Wire, tryOrUndefined, parseBody } from '../../core';

const ABSENT = ['', 'null', 'undefined', '[object Object]'];

/** What an app's older code has left under its keys. */
export interface OldValues {
  /** One for each key; `undefined` if it is absent. */
  values: Wire[];
  /** False: the first is in sessionStorage alone. */
  remember: boolean;
}

/** Gives nothing if every key is absent. */
export function readOldKeys(keys: readonly string[]): OldValues | undefined {
  const lasting = keys.map((key) => parse(tryOrUndefined(() => localStorage.getItem(key))));
  const values = keys.map(
    (key, index) => lasting[index] ?? parse(tryOrUndefined(() => sessionStorage.getItem(key))),
  );
  const first = values.findIndex((value) => value !== undefined);
  return first < 0 ? undefined : { values, remember: lasting[first] !== undefined };
}

export function removeOldKeys(keys: readonly string[]): void {
  for (const key of keys) {
    tryOrUndefined(() => localStorage.removeItem(key));
    tryOrUndefined(() => sessionStorage.removeItem(key));
  }
}

/** A token of digits alone stays text. */
function parse(text?: string | null): unknown {
  const value: unknown = text && /^\s*["{[]/.test(text) ? parseBody(text) : text;
  return value == null || ABSENT.includes(value as string) ? undefined : value;
}
