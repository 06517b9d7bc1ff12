/**
 * Gives nothing in place of a throw. It is for a contract's function that is asked about what it may
 * not expect, and for a part of the browser that may be denied, as `sessionStorage` is in a sandbox.
 */
export function tryOrUndefined<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
