import { http } from 'msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

export const koa: DialectServer = {
  rules: { lifetimeMs: 60_000 },
  login: {
    path: '/login',
    reply: ({ accessToken, user }) =>
      Response.json({ code: 0, data: user.username, token: accessToken }),
  },
  header: { name: 'Authorization' },
  claims: ({ user, issuedAt, expiresAt }) => ({
    id: user.id,
    username: user.username,
    admin: user.roles.includes('admin'),
    iat: seconds(issuedAt),
    exp: seconds(expiresAt),
  }),
  refuse(reason) {
    const kind = kindOf(reason);
    if (kind === 'fault') return new Response(null, { status: 500 });
    if (kind === 'login') return Response.json({ code: 1, data: 'Wrong username or password' });
    return Response.json({
      status: 401,
      message: kind === 'right' ? 'The caller is not an administrator' : 'Please sign in',
    });
  },
  routes: (server) => [
    http.post(
      server.url('/home'),
      server.protect(({ caller }) => Response.json({ code: 0, data: caller.username })),
    ),
  ],
};
