import type { AuthContract, AuthRequest, Tokens } from './auth-contract';
import { fieldOf, standardIdentity } from './standard-identity';

/** A contract that is known to have a refresh and a logout. */
export interface StandardContract extends AuthContract {
  refresh: (tokens: Tokens) => AuthRequest;
  /** Posts to `/auth/logout`. */
  logout: (tokens: Tokens) => AuthRequest;
}

/**
 * The default contract. Call it from your own to add a case rather than replace them all.
 *
 * @example
 * ```ts
 * classify: (reply) => (reply.body?.code === 401 ? 'unauthenticated' : standardContract.classify(reply))
 * ```
 */
export const standardContract: Readonly<StandardContract> = {
  login: (body) => ({ url: '/auth/login', body }),

  refresh: ({ refreshToken }) => ({
    url: '/auth/refresh_token',
    body: refreshToken && { refresh_token: refreshToken },
    authorized: !refreshToken,
  }),

  logout: ({ refreshToken }) => ({
    url: '/auth/logout',
    body: refreshToken && { refresh_token: refreshToken },
  }),

  profile: null,

  authorize: ({ accessToken }) => ({ Authorization: `Bearer ${accessToken}` }),

  readTokens({ body }) {
    const found = { ...body?.data, ...body };
    const accessToken = found.access_token ?? found.accessToken ?? found.token;
    if (!accessToken) return null;
    const end = fieldOf(/^expir(es?|ation|y)_?(at|on|time|date)?$/i, found);
    return {
      accessToken,
      refreshToken: found.refresh_token ?? found.refreshToken,
      // Under those names, a small number has no known unit.
      expiresIn: fieldOf(/^expires_?in$/i, found) ?? (Number(end) < 1e9 ? undefined : end),
      refreshExpiresIn: fieldOf(/^refresh_?(token_?)?expires_?(in|at)$/i, found) ?? undefined,
    };
  },

  readRenewal: null,

  readIdentity: standardIdentity,

  readMessage: ({ body }) =>
    [
      body,
      body?.message,
      body?.msg,
      body?.error_description,
      body?.detail,
      body?.error,
      body?.title,
    ]
      .flat()
      // An HTML error page is no message.
      .find((text) => typeof text === 'string' && /^\s*[^\s<]/.test(text)),

  classify({ status }) {
    if (status === 401) return 'unauthenticated';
    if (status === 403) return 'forbidden';
    return status === 408 || status === 429 || status >= 500 ? 'unavailable' : null;
  },

  grants: (held, wanted) => held === wanted,

  withCredentials: false,
};
