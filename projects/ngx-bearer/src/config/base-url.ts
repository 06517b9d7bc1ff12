export const API_URL_FORM = "ngx-bearer: apiUrl must look like '/api' or 'https://host:port/api'.";

/** False for an empty value, a host or scheme in place of a path, and a query or fragment. */
export function isBaseUrl(url?: string): boolean {
  return !!url && !/^(?!https?:\/\/[^/])[^/]*(:|\w\.\w)|[\s?#]/i.test(url);
}
