/** A router URL without its query, fragment and matrix parameters. */
export function pathOf(url: string): string {
  return url.split(/[?#;]/)[0];
}

/** Whether a return URL stays in the app. Browsers read `\` as `/` and skip tabs and line breaks. */
export function isInApp(url: unknown): url is string {
  return typeof url === 'string' && /^\/(?![/\\\s])/.test(url);
}
