import { type AuthContract, standardContract } from 'ngx-bearer';

/** Laravel redirects to its login page unless the request asks for JSON. */
const headers = { Accept: 'application/json' };

const TOKEN_EXCEPTION =
  /Token(Expired|Blacklisted|Invalid)Exception|token has (expired|been blacklisted)/i;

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
    // The stock controller lets the package's exceptions through, as a 500.
    classify: (reply) =>
      reply.status === 500 &&
      TOKEN_EXCEPTION.test(`${reply.body?.exception} ${reply.body?.message}`)
        ? 'unauthenticated'
        : standardContract.classify(reply),
  };
}
