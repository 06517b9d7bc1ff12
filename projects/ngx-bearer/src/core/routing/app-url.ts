import type { Router, UrlTree } from '@angular/router';

/** A router URL without its query, fragment and matrix parameters. */
export function pathOf(url: string): string {
  return url.replace(/[?#].*|;[^/?#()]*/gs, '');
}

/** Whether a return URL stays in the app. Browsers read `\` as `/` and skip tabs and line breaks. */
function isInApp(url: unknown): url is string {
  return typeof url === 'string' && /^\/(?![/\\\s])/.test(url);
}

/** A return URL that is safe to go to from the open page, if it is one. */
export function returnUrlIn(router: Router, given: unknown, openUrl: string): UrlTree | undefined {
  const url = isInApp(given) ? router.parseUrl(given) : undefined;
  // The router rewrites a URL as it parses it, so its version is checked too.
  return url && isInApp(`${url}`) && pathOf(`${url}`) !== pathOf(openUrl) ? url : undefined;
}

export function loginPageFor(router: Router, loginUrl: string, returnUrl?: string): UrlTree {
  const login = router.parseUrl(loginUrl);
  if (returnUrl) login.queryParams['returnUrl'] = returnUrl;
  return login;
}
