import { type CookieContract, type Wire, standardContract } from 'ngx-bearer';

/**
 * Laravel with Sanctum's cookie and Fortify's routes, for `withCookieSession`. `apiUrl` is the site's
 * root. `username` is accepted for `email`. If a second factor is wanted, the login is refused, and
 * `error.reply.body.two_factor` is true.
 */
export function laravelSanctum(): Partial<CookieContract> {
  return {
    login: ({ username, ...rest }, { remember } = {}) => ({
      url: '/login',
      body: { email: username, ...rest, ...(remember !== undefined && { remember }) },
    }),
    logout: () => ({ url: '/logout' }),
    profile: () => ({ url: '/api/user' }),
    // Its CSRF cookie is encrypted anew for each reply, so a new value is no reason to try again.
    csrf: {
      cookie: 'XSRF-TOKEN',
      header: 'X-XSRF-TOKEN',
      url: '/sanctum/csrf-cookie',
      retryOn: [419],
    },
    // Unless a request asks for JSON, an ended session gets a redirect or a 500.
    headers: { Accept: 'application/json, text/plain, */*' },
    // Laravel 8's `message` is a stock phrase.
    readMessage: (reply) =>
      Object.values<Wire>(reply.body?.errors ?? {})[0]?.[0] ?? standardContract.readMessage(reply),
    classify(reply, call) {
      // While somebody is signed in, a login is not tried, and redirects to the home page.
      const isRedirected = reply.status === 200 && reply.headers.has('Location');
      const isRefused = call === 'login' && (isRedirected || reply.body?.two_factor === true);
      return isRefused ? 'unauthenticated' : standardContract.classify(reply);
    },
  };
}
