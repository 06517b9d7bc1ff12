import { type HttpHandler, http } from 'msw';
import {
  type MockAccess,
  type MockAuthServer,
  type MockServerOptions,
  cookieSessionDialect,
  createMockAuthServer,
} from 'ngx-bearer/msw';
import { type DialectServer, kindOf } from '../dialects/dialect-server';
import { servers } from '../dialects/servers';
import { type StoredPasskey, passkeyRoutes } from './passkey-routes';
import { Shelf, type Store, inMemory } from './shelf';

const FIRST_DRAFTS = ['How a refresh works', 'Choosing a storage'];

/** Unlike the standard refusals, its own speak of no token. */
const cookieSession: DialectServer = {
  ...cookieSessionDialect(),
  refuse: (reason, ...rest) =>
    kindOf(reason) === 'token'
      ? Response.json({ code: 'no_session', message: 'There is no session.' }, { status: 401 })
      : cookieSessionDialect().refuse(reason, ...rest),
};

/** The token backends, and one that keeps a cookie session. */
export const BACKENDS = { ...servers, 'cookie-session': cookieSession };

export type AnyBackendName = keyof typeof BACKENDS;

export interface Backend {
  name: AnyBackendName;
  dialect: DialectServer;
  server: MockAuthServer;
  handlers: HttpHandler[];
  /** Puts the accounts, drafts and passkeys back as they were at first. */
  reset(): Promise<void>;
}

/** These servers let any signed-in user do anything. */
const WITHOUT_RIGHTS: readonly AnyBackendName[] = [
  'redirect',
  'redis',
  'access-token',
  'mso',
  'single-session',
  'blog',
];

/** The demo's API: a server in one of the dialects, and a few routes behind it. */
export function createBackend(
  name: AnyBackendName,
  options: MockServerOptions,
  store: Store = inMemory(),
): Backend {
  const dialect: DialectServer = BACKENDS[name];
  const server = createMockAuthServer({ dialect, ...options });
  const drafts = new Shelf(`ngx-bearer-demo:drafts-by-user:${name}`, FIRST_DRAFTS, store);
  const passkeys = new Shelf<StoredPasskey>(`ngx-bearer-demo:passkeys:${name}`, [], store);
  const needing = (access: MockAccess): MockAccess =>
    WITHOUT_RIGHTS.includes(name) ? { optional: access.optional } : access;
  const list = (
    path: string,
    items: (username: string) => string[] | Promise<string[]>,
    access: MockAccess = {},
  ): HttpHandler =>
    http.get(
      server.url(path),
      server.protect(
        async ({ caller }) => Response.json(await items(caller?.username ?? '')),
        needing(access),
      ),
    );
  const writers = { permissions: ['posts.write'] };

  const routes = [
    list('/news', () => ['Tabs share one session', 'Outages sign nobody out', 'Any backend fits'], {
      optional: true,
    }),
    list('/notes', () => ['Renew the domain', 'Review the release notes']),
    list('/drafts', (username) => drafts.of(username), writers),
    http.post(
      server.url('/drafts'),
      server.protect(async ({ request, caller }) => {
        const { title, text } = await request.json();
        if (!String(title).trim())
          return Response.json({ message: 'A draft needs a title.' }, { status: 422 });
        const username = caller?.username ?? '';
        drafts.put(username, [...drafts.of(username), `${title}\n${text ?? ''}`.trim()]);
        return Response.json(drafts.of(username), { status: 201 });
      }, needing(writers)),
    ),
    list('/users', () => server.usernames(), { roles: ['admin'] }),
    http.get(
      server.url('/whoami'),
      server.protect(({ caller }) => Response.json({ username: caller.username })),
    ),
    ...(dialect.account ? passkeyRoutes(server, passkeys) : []),
  ];
  return {
    name,
    dialect,
    server,
    handlers: [...server.handlers, ...routes, ...(dialect.routes?.(server) ?? [])],
    reset() {
      drafts.reset();
      passkeys.reset();
      return server.reset();
    },
  };
}
