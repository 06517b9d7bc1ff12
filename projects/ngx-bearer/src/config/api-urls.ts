import { API_URL_FORM, adviceFor, isBaseUrl } from './base-url';

/** Throws unless there is one at least, and each is a base URL. */
export function toApiUrls(given: string | readonly string[]): readonly string[] {
  const urls = [given].flat();
  if (urls.length && urls.every(isBaseUrl)) return urls;
  throw new Error(API_URL_FORM + (ngDevMode ? adviceFor(given) : ''));
}
