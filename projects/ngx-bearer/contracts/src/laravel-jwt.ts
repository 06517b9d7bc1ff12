import type { AuthContract } from 'ngx-bearer';

/** Laravel redirects to its login page unless the request asks for JSON. */
const headers = { Accept: 'application/json' };

/** Laravel with the jwt-auth package's stock controller. `username` is accepted for `email`. */
export function laravelJwt(): Partial<AuthContract> {
  return {
    login: ({ username, ...rest }) => ({
      url: '/auth/login',
      body: { email: username, ...rest },
      headers,
    }),
    refresh: () => ({ url: '/auth/refresh', authorized: true }),
    logout: () => ({ url: '/auth/logout' }),
    profile: () => ({ url: '/auth/me', method: 'POST' }),
    authorize: ({ accessToken }) => ({ Authorization: `Bearer ${accessToken}`, ...headers }),
  };
}
