import type { Wire } from './auth-contract';

/**
 * The value of the first field whose name matches. Of several sources, the first that has the
 * field decides, even if its value is `null`.
 */
export function fieldOf(name: RegExp, ...sources: Wire[]): Wire {
  for (const source of sources) {
    const key = Object.keys(source ?? {}).find((each) => name.test(each));
    if (key) return source[key];
  }
  return undefined;
}
