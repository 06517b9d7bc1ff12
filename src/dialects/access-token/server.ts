import { type DialectServer, HOUR_MS, kindOf, seconds } from '../dialect-server';

export const accessToken: DialectServer = {
  rules: { lifetimeMs: 10 * HOUR_MS, liveRights: true },
  login: {
    path: '/login',
    read: (fields, { headers }) =>
      headers.has('language')
        ? { username: fields['userAccount'], password: fields['userPassword'] }
        : Response.json({ message: 'The language header is required' }, { status: 400 }),
    reply: (grant) => Response.json({ status: 'success', code: 200, token: grant.accessToken }),
  },
  profile: {
    path: '/user/info',
    reply: ({ username, roles }) => Response.json({ userAccount: username, roles }),
  },
  header: { name: 'Access-Token' },
  claims: ({ user, issuedAt, expiresAt }) => ({
    userAccount: user.username,
    iat: seconds(issuedAt),
    exp: seconds(expiresAt),
  }),
  refuse(reason, call) {
    const fault = kindOf(reason) === 'fault';
    if (call === 'login')
      return Response.json({ status: 'fail', code: fault ? 400 : 401, token: '' });
    return Response.json(
      fault ? { status: '500', msg: 'Server fault' } : { status: '401', msg: 'Invalid token' },
    );
  },
};
