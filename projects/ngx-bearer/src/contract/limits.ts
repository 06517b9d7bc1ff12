import { isObject } from './parse-body';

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
