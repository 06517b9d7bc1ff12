import { type CookieContract, standardContract } from 'ngx-bearer';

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
    csrf: { cookie: 'XSRF-TOKEN', header: 'X-XSRF-TOKEN', url: '/sanctum/csrf-cookie' },
    classify(reply, call) {
      // While somebody is signed in, a login is not tried, and redirects to the home page.
      const isPage =
        reply.status === 200 &&
        /html/.test(reply.headers.get('Content-Type') ?? '') &&
        !reply.url?.endsWith('/login');
      const isRefused = call === 'login' && (isPage || reply.body?.two_factor === true);
      return isRefused ? 'unauthenticated' : standardContract.classify(reply);
    },
  };
}
