import { http } from 'msw';
import type { MockRefusal } from 'ngx-bearer/msw';
import { type DialectServer, HOUR_MS, kindOf, seconds } from '../dialect-server';

const MESSAGES = {
  login: 'Login failed',
  token: 'JWT signature does not match locally computed signature.',
  right: '你所具备的权限不足!',
  fault: 'Internal error',
};

function messageFor(reason: MockRefusal): string {
  if (reason === 'missing') return '你需要一个权限凭证!';
  if (reason === 'expired') return `JWT expired. Current time: ${new Date().toISOString()}`;
  return MESSAGES[kindOf(reason)];
}

export const cookie: DialectServer = {
  rules: { lifetimeMs: 6 * HOUR_MS },
  login: { path: '/login', reply: ({ accessToken }) => Response.json({ token: accessToken }) },
  cookie: { name: 'Authorization', holds: 'accessToken' },
  claims: ({ user, issuedAt, expiresAt }) => ({
    jti: String(user.id),
    sub: user.username,
    authorities: user.permissions,
    iat: seconds(issuedAt),
    exp: seconds(expiresAt),
  }),
  refuse: (reason) => Response.json({ message: messageFor(reason) }, { status: 500 }),
  routes(server) {
    // A route needs its group's authorities as well as its own.
    const inGroup = (path: string, ...own: string[]): ReturnType<typeof http.get> =>
      http.get(
        server.url(`/manage${path}`),
        server.protect(() => Response.json({ path }), { permissions: ['posts.write', ...own] }),
      );
    return [inGroup('/posts'), inGroup('/users', 'users.manage')];
  },
};
