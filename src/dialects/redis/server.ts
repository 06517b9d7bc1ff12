import { DECADES_MS, type DialectServer, HOUR_MS, kindOf, seconds } from '../dialect-server';

export const redis: DialectServer = {
  rules: { lifetimeMs: 2 * HOUR_MS },
  login: {
    path: '/login',
    encoding: 'form',
    read: (fields) => ({ username: fields['account'], password: fields['password'] }),
    reply: ({ accessToken, user }) =>
      Response.json({
        code: '0',
        message: '登录成功',
        data: { token: accessToken, user: { id: user.id, account: user.username } },
      }),
  },
  header: { name: 'token' },
  claims: ({ user, issuedAt }) => ({
    jti: String(user.id),
    iat: seconds(issuedAt),
    exp: seconds(issuedAt + DECADES_MS),
  }),
  refuse: (reason) =>
    reason === 'fault'
      ? new Response(null, { status: 500 })
      : Response.json({
          code: '-1',
          message: kindOf(reason) === 'login' ? '账号或密码错误' : '请重新登录',
          data: 'null',
        }),
};
