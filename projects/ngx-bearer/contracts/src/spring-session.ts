import { type CookieContract, standardContract } from 'ngx-bearer';

/**
 * Spring Security with `formLogin` and a CSRF cookie, for `withCookieSession`. It has no "who am I",
 * so your server adds `GET /auth/me`, which may answer with the `Authentication` as it is.
 */
export function springSession(): Partial<CookieContract> {
  return {
    login: (form, { remember } = {}) => ({
      url: '/login',
      form: remember === undefined ? form : { ...form, 'remember-me': `${remember}` },
    }),
    logout: () => ({ url: '/logout' }),
    // Any reply sets the cookie, which a logout deletes.
    csrf: { cookie: 'XSRF-TOKEN', header: 'X-XSRF-TOKEN', url: '/auth/me' },
    readIdentity({ profile }) {
      const { id, username, login, email, name } = profile ?? {};
      const identity = standardContract.readIdentity({ claims: null, login: undefined, profile });
      return name === 'anonymousUser'
        ? { user: null }
        : { ...identity, id: id ?? username ?? login ?? email ?? name };
    },
    // Spring 7 sends a user who lacks a factor back to its login page.
    readStep({ url, headers }) {
      const kind = /[?&]factor\.type=([\w-]+)/.exec(headers.get('Location') ?? url ?? '')?.[1];
      return kind && kind !== 'password' ? { kind } : null;
    },
    // A wrong password redirects to /login?error.
    classify: (reply, call) =>
      call === 'login' && /[?&]error\b/.test(reply.url ?? '')
        ? 'unauthenticated'
        : standardContract.classify(reply),
  };
}
