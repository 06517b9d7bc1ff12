/**
 * Uses a part of the browser that may be missing or denied. In a sandboxed frame, or with site
 * data blocked, merely reading `sessionStorage` throws.
 */
export function ifAllowed<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
