import type { Offers } from '../app/offers';
import type { AnyBackendName, Backend } from '../backend/create-backend';

const WITH_ALL_ROLES: AnyBackendName[] = [
  'standard',
  'refresh-token',
  'refresh-cookie',
  'cookie-session',
  'blacklist',
  'access-token',
];
const IN_CHINESE: AnyBackendName[] = ['blacklist', 'cookie', 'redis', 'sliding'];

export function offersOf({ name, dialect }: Backend): Offers {
  const fewer: Offers['roles'] = name === 'koa' ? ['admin'] : [];
  return {
    roles: WITH_ALL_ROLES.includes(name) ? ['admin', 'editor', 'viewer'] : fewer,
    accounts: !!dialect.signUp,
  };
}

/** What this backend does by design that might pass for a bug of the library's. */
export function odditiesOf(backend: Backend): string[] {
  const { name, dialect } = backend;
  const { roles } = offersOf(backend);
  const facts: [unknown, string][] = [
    [!roles.length, 'It has no roles, so the app offers no page that needs one.'],
    [roles.length === 1, `Its only role is ${roles[0]}.`],
    [
      dialect.refresh && !dialect.rules?.refreshTokens,
      'It renews a token only while that is valid, so an expired one ends the session.',
    ],
    [!dialect.logout, 'It has no logout, so a token stays good on the server.'],
    [dialect.rules?.createsAccounts, 'A login with an unknown name makes an account.'],
    [dialect.rules?.singleSession, 'A new login ends the user’s earlier one.'],
    [IN_CHINESE.includes(name), 'Some of its messages are in Chinese.'],
  ];
  return facts.filter(([holds]) => holds).map(([, fact]) => fact);
}
