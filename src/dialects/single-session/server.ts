import { DECADES_MS, type DialectServer, HOUR_MS, seconds } from '../dialect-server';

export const singleSession: DialectServer = {
  rules: { lifetimeMs: 30 * 24 * HOUR_MS, singleSession: true, createsAccounts: true },
  login: {
    path: '/login',
    read: (fields) => ({ username: fields['account'], password: fields['password'] }),
    reply: ({ accessToken }) => Response.json({ code: 200, data: accessToken }),
  },
  header: { name: 'Authrization' },
  claims: ({ user, issuedAt }) => ({
    sub: user.username,
    iat: seconds(issuedAt),
    exp: seconds(issuedAt + DECADES_MS),
  }),
  refuse(reason) {
    if (reason === 'blank')
      return Response.json({ message: 'Account and password must not be blank' }, { status: 400 });
    if (reason === 'credentials')
      return Response.json({ message: 'Wrong password' }, { status: 401 });
    return new Response(null, { status: reason === 'fault' ? 500 : 401 });
  },
};
