import type { MockRefusal } from '../rules/model';
import type { MockDialect } from './dialect';

/** How the standard contract renews: by the access token, a refresh token, or a refresh cookie. */
export type MockMode = 'plain' | 'refresh-token' | 'cookie';

const REFUSALS: Record<MockRefusal, [status: number, code: string, message: string]> = {
  blank: [400, 'invalid_request', 'Enter a username and a password.'],
  credentials: [401, 'invalid_credentials', 'Wrong username or password.'],
  missing: [401, 'missing_token', 'Sign in first.'],
  invalid: [401, 'invalid_token', 'The token is not valid.'],
  expired: [401, 'invalid_token', 'The token has expired.'],
  revoked: [401, 'invalid_token', 'The token has been revoked.'],
  reused: [401, 'invalid_token', 'The refresh token was already used.'],
  role: [403, 'insufficient_scope', 'You lack a role that this needs.'],
  permission: [403, 'insufficient_scope', 'You lack a permission that this needs.'],
  fault: [503, 'unavailable', 'The server is down.'],
};

const ABOUT_CODES = {
  required: 'Enter the code from your authenticator app.',
  wrong: 'That code is not right.',
  lapsed: 'This sign-in has lapsed.',
};

/** The standard contract. Spread it to mock a backend that differs from it in a few fields. */
export function standardDialect(mode: MockMode = 'plain'): MockDialect {
  if (!['plain', 'refresh-token', 'cookie'].includes(mode)) {
    throw new Error("ngx-bearer/msw: mode must be 'plain', 'refresh-token' or 'cookie'.");
  }
  return {
    rules: { refreshTokens: mode !== 'plain' },
    login: {
      path: '/auth/login',
      reply: ({ accessToken, refreshToken, expiresIn, user }) =>
        Response.json({
          access_token: accessToken,
          token_type: 'bearer',
          expires_in: expiresIn,
          refresh_token: mode === 'cookie' ? undefined : refreshToken,
          user,
        }),
    },
    refresh: { path: '/auth/refresh_token', read: (fields) => fields['refresh_token'] },
    logout: { path: '/auth/logout', reply: () => new Response(null, { status: 204 }) },
    profile: { path: '/auth/me', reply: (user) => Response.json(user) },
    signUp: {
      path: '/auth/sign_up',
      taken: () =>
        Response.json(
          { code: 'username_taken', message: 'This username is taken.' },
          { status: 409 },
        ),
    },
    changePassword: { path: '/auth/change_password' },
    account: { path: '/auth' },
    externalLogin: { path: '/auth/external' },
    secondFactor: {
      path: '/auth/code',
      refuse: (reason, challenge) =>
        Response.json(
          { code: `code_${reason}`, message: ABOUT_CODES[reason], challenge },
          { status: 401 },
        ),
    },
    header: { name: 'Authorization', scheme: 'Bearer' },
    cookie: mode === 'cookie' ? { name: 'refresh_token', holds: 'refreshToken' } : undefined,
    claims: ({ id, user, issuedAt, expiresAt }) => ({
      iss: 'ngx-bearer-mock',
      aud: 'ngx-bearer',
      sub: String(user.id),
      iat: Math.floor(issuedAt / 1000),
      nbf: Math.floor(issuedAt / 1000),
      exp: Math.floor(expiresAt / 1000),
      jti: id,
      roles: user.roles,
      permissions: user.permissions,
    }),
    refuse(reason) {
      const [status, code, message] = REFUSALS[reason];
      // RFC 6750: a request that brought no token gets no error code.
      const error = /^(invalid_(token|request)|insufficient_scope)$/.test(code)
        ? `, error="${code}"`
        : '';
      const headers: HeadersInit =
        status < 500 ? { 'WWW-Authenticate': `Bearer realm="api"${error}` } : {};
      return Response.json({ code, message }, { status, headers });
    },
  };
}
