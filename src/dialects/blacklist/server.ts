import type { MockRefusal } from 'ngx-bearer/msw';
import { type DialectServer, HOUR_MS, seconds } from '../dialect-server';

const MESSAGES: Record<MockRefusal, string> = {
  blank: '用户名或密码不能为空',
  credentials: '用户名或密码错误',
  missing: '缺少令牌',
  invalid: '令牌无效或已过期',
  expired: '令牌无效或已过期',
  revoked: '令牌已注销',
  reused: '令牌已注销',
  role: '角色不匹配',
  permission: '没有所需的权限',
  fault: '服务暂不可用',
};

export const blacklist: DialectServer = {
  rules: { lifetimeMs: HOUR_MS },
  login: {
    path: '/auth/login',
    reply: ({ accessToken, expiresAt }) =>
      Response.json({ code: 0, data: { accessToken, expireAt: expiresAt } }),
  },
  refresh: { path: '/auth/refresh_token' },
  logout: { path: '/auth/logout', reply: () => Response.json({ code: 0 }) },
  header: { name: 'Authorization', scheme: 'Bearer' },
  claims: ({ user, expiresAt }) => ({
    iss: 'blacklist',
    exp: seconds(expiresAt),
    payload: { uid: user.id, roles: user.roles, permissions: user.permissions },
  }),
  refuse: (reason) =>
    Response.json({ code: reason === 'fault' ? 500 : 401, message: MESSAGES[reason] }),
};
