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
import { DraftShelf } from './draft-shelf';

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
  drafts: DraftShelf;
  handlers: HttpHandler[];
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
  drafts = new DraftShelf(),
): Backend {
  const dialect: DialectServer = BACKENDS[name];
  const server = createMockAuthServer({ dialect, ...options });
  const needing = (access: MockAccess): MockAccess =>
    WITHOUT_RIGHTS.includes(name) ? { optional: access.optional } : access;
  const list = (
    path: string,
    items: () => string[] | Promise<string[]>,
    access: MockAccess = {},
  ): HttpHandler =>
    http.get(
      server.url(path),
      server.protect(async () => Response.json(await items()), needing(access)),
    );
  const writers = { permissions: ['posts.write'] };

  const routes = [
    list('/news', () => ['Tabs share one session', 'Outages sign nobody out', 'Any backend fits'], {
      optional: true,
    }),
    list('/notes', () => ['Renew the domain', 'Review the release notes']),
    list('/drafts', () => drafts.all(), writers),
    http.post(
      server.url('/drafts'),
      server.protect(async ({ request }) => {
        const { title, text } = await request.json();
        if (!String(title).trim())
          return Response.json({ message: 'A draft needs a title.' }, { status: 422 });
        drafts.add(String(title), text ?? '');
        return Response.json(drafts.all(), { status: 201 });
      }, needing(writers)),
    ),
    list('/users', () => server.usernames(), { roles: ['admin'] }),
    http.get(
      server.url('/whoami'),
      server.protect(({ caller }) => Response.json({ username: caller.username })),
    ),
  ];
  return {
    name,
    dialect,
    server,
    drafts,
    handlers: [...server.handlers, ...routes, ...(dialect.routes?.(server) ?? [])],
  };
}
