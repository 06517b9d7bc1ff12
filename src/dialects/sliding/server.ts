import { HttpResponse } from 'msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

const PERMISSIONS = ['posts.read', 'posts.write', 'users.manage'];
const MESSAGES = {
  login: 'wrong account or password',
  token: '未登录',
  right: '没有权限,拒绝登录',
  fault: 'server error',
};

export const sliding: DialectServer = {
  rules: { lifetimeMs: 30_000, encryptsRenewals: true, liveRights: true },
  login: { path: '/login', reply: ({ accessToken }) => HttpResponse.text(accessToken) },
  profile: {
    path: '/me',
    reply: ({ id, username, permissions }) =>
      Response.json({
        id,
        username,
        permissions: permissions.map((name) => PERMISSIONS.indexOf(name) + 1),
      }),
  },
  header: { name: 'lp_token' },
  renewalHeader: 'x-auth-token',
  claims: ({ user, expiresAt }) => ({ uid: user.id, exp: seconds(expiresAt) }),
  refuse: (reason) =>
    HttpResponse.text(MESSAGES[kindOf(reason)], { status: reason === 'fault' ? 500 : 200 }),
};
