import { text } from 'node:stream/consumers';
import OAuth2Server from '@node-oauth/oauth2-server';
import { allowCors } from '../support/servers';

/** A request listener for @node-oauth/oauth2-server, with its tokens in memory. */
export function oauth2Listener(rotating: boolean, accessTokenLifetime: number) {
  const accessTokens = new Map();
  const refreshTokens = new Map();
  const server = new OAuth2Server({
    accessTokenLifetime,
    alwaysIssueNewRefreshToken: rotating,
    requireClientAuthentication: { password: false, refresh_token: false },
    model: {
      getClient: async (id) => id === 'web' && { id, grants: ['password', 'refresh_token'] },
      getUser: async (username, password) =>
        ['admin', 'editor'].includes(username) && password === username && { username },
      getAccessToken: async (token) => accessTokens.get(token),
      getRefreshToken: async (token) => refreshTokens.get(token),
      revokeToken: async ({ refreshToken }) => refreshTokens.delete(refreshToken),
      verifyScope: async (token, scope) => scope.every((name) => token.scope?.includes(name)),
      async saveToken(token, client, user) {
        const saved = { ...token, client, user };
        accessTokens.set(token.accessToken, saved);
        if (token.refreshToken) refreshTokens.set(token.refreshToken, saved);
        return saved;
      },
    },
  });

  return async (incoming, outgoing) => {
    if (allowCors(incoming, outgoing)) return;
    const { url, method, headers } = incoming;
    const body = Object.fromEntries(new URLSearchParams(await text(incoming)));
    const [request, response] = [
      new OAuth2Server.Request({ method, headers, query: {}, body }),
      new OAuth2Server.Response(),
    ];
    try {
      if (url === '/api/token') await server.token(request, response);
      // The package has no revocation endpoint of its own.
      else if (url === '/api/revoke') refreshTokens.delete(body.token);
      else if (url === '/end-sessions')
        [accessTokens, refreshTokens].forEach((each) => each.clear());
      else
        await server.authenticate(request, response, {
          scope: [url === '/api/users' ? 'admin' : 'read'],
        });
    } catch (error) {
      response.status = error.code;
    }
    outgoing
      .writeHead(response.status, { ...response.headers, 'content-type': 'application/json' })
      .end(JSON.stringify(response.body));
  };
}
