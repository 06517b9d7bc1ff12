import { type AuthContract, type Claims, type Tokens, standardContract } from 'ngx-bearer';

/** The options of `oauth2`. URLs are appended to `apiUrl` unless they are absolute. */
export interface OAuth2Options {
  tokenUrl: string;
  clientId: string;
  /** An RFC 7009 endpoint. Without it, logout is local. */
  revokeUrl?: string;
  /** Space-joined scopes to ask for. */
  scope?: string;
}

/**
 * An OAuth 2 token endpoint with the password grant, which RFC 9700 retires: use it for a server
 * that you already have. Scopes become permissions; Keycloak's realm roles become roles.
 */
export function oauth2({
  tokenUrl,
  clientId,
  revokeUrl,
  scope,
}: OAuth2Options): Partial<AuthContract> {
  return {
    login: ({ username, password, ...more }) => ({
      url: tokenUrl,
      form: { grant_type: 'password', client_id: clientId, username, password, scope, ...more },
    }),
    refresh: ({ refreshToken }) =>
      refreshToken
        ? {
            url: tokenUrl,
            form: { grant_type: 'refresh_token', client_id: clientId, refresh_token: refreshToken },
          }
        : null,
    logout: revokeUrl
      ? ({ accessToken, refreshToken }: Tokens) => ({
          url: revokeUrl,
          form: { client_id: clientId, token: refreshToken ?? accessToken },
          authorized: false,
        })
      : null,
    readIdentity(from) {
      const { user, roles, permissions } = standardContract.readIdentity(from);
      const claims: Claims = from.claims ?? {};
      // RFC 6749 5.1: a reply leaves `scope` out if it grants just what was asked for.
      const granted = from.login ? (from.login.scope ?? scope) : undefined;
      return {
        user,
        roles: roles ?? claims['realm_access']?.roles,
        permissions: permissions ?? claims['scope'] ?? claims['scopes'] ?? claims['scp'] ?? granted,
      };
    },
    classify(reply, call) {
      const { detail, error } = reply.body ?? {};
      // RFC 9470: the token is good, and this route wants a stronger or more recent login.
      const challenge = `${reply.headers.get('WWW-Authenticate')} ${error}`;
      if (call === 'api' && challenge.includes('insufficient_user_authentication')) return null;
      // FastAPI's tutorial answers a missing scope with 401.
      const lacksScope = detail === 'Not enough permissions' || error === 'insufficient_scope';
      return reply.status === 401 && lacksScope ? 'forbidden' : standardContract.classify(reply);
    },
  };
}
