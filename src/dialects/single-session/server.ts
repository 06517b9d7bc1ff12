import { demoUsers } from 'ngx-bearer/msw';
import { type DialectServer, HOUR_MS, seconds } from '../dialect-server';

/** This server knows an account by name and password together, so a new pair is a new account. */
function accountOf(account: unknown, password: unknown): unknown {
  const isKnown = demoUsers.some((user) => user.username === account && user.password === password);
  if (isKnown || typeof account !== 'string' || !account.trim()) return account;
  const checksum = [...`${password}`].reduce(
    (sum, char) => (sum * 31 + char.charCodeAt(0)) % 999_983,
    0,
  );
  return `${account}#${checksum}`;
}

export const singleSession: DialectServer = {
  rules: { lifetimeMs: 30 * 24 * HOUR_MS, singleSession: true, createsAccounts: true },
  login: {
    path: '/login',
    read: ({ account, password }) => ({ username: accountOf(account, password), password }),
    reply: ({ accessToken }) => Response.json({ code: 200, data: accessToken }),
  },
  header: { name: 'Authrization' },
  claims: ({ user, issuedAt }) => ({
    userUuid: `00000000-0000-4000-8000-${`${user.id}`.padStart(12, '0')}`,
    sub: 'token',
    iat: seconds(issuedAt),
  }),
  refuse(reason) {
    if (reason === 'blank')
      return Response.json({ message: 'Account and password must not be blank' }, { status: 400 });
    return new Response(null, { status: reason === 'fault' ? 500 : 401 });
  },
};
