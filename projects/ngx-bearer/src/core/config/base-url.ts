export const API_URL_FORM = "ngx-bearer: apiUrl must look like '/api' or 'https://host:port/api'.";

/** False for an empty value, a host or scheme in place of a path, and a query or fragment. */
export function isBaseUrl(url?: string): boolean {
  return !!url && !/^(?!https?:\/\/[^/])[^/]*(:|\w\.\w)|[\s?#]/i.test(url);
}

/** What to write in place of an `apiUrl` that was refused. */
export function adviceFor(url: unknown): string {
  if (url === undefined) return ' If it is loaded at run time, pass a promise of it.';
  return url === ''
    ? " Use '/' to send the token with every request to the app's own origin, its static files too, or '/api' to send it only under that path."
    : '';
}
