import { type HttpHandler, http } from 'msw';
import {
  type MockAccess,
  type MockAuthServer,
  type MockServerOptions,
  cookieSessionDialect,
  createMockAuthServer,
} from 'ngx-bearer/msw';
import type { DialectServer } from '../dialects/dialect-server';
import { servers } from '../dialects/servers';

/** The token backends, and one that keeps a cookie session. */
export const BACKENDS = { ...servers, 'cookie-session': cookieSessionDialect() };

export type AnyBackendName = keyof typeof BACKENDS;

export interface Backend {
  name: AnyBackendName;
  dialect: DialectServer;
  server: MockAuthServer;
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
export function createBackend(name: AnyBackendName, options: MockServerOptions): Backend {
  const dialect: DialectServer = BACKENDS[name];
  const server = createMockAuthServer({ dialect, ...options });
  const needing = (access: MockAccess): MockAccess =>
    WITHOUT_RIGHTS.includes(name) ? { optional: access.optional } : access;
  const list = (path: string, items: string[], access: MockAccess = {}): HttpHandler =>
    http.get(
      server.url(path),
      server.protect(() => Response.json(items), needing(access)),
    );
  const drafts = ['How a refresh works', 'Choosing a storage'];
  const writers = { permissions: ['posts.write'] };

  const routes = [
    list('/news', ['Tabs share one session', 'Outages sign nobody out', 'Any backend fits'], {
      optional: true,
    }),
    list('/notes', ['Renew the domain', 'Review the release notes']),
    list('/drafts', drafts, writers),
    http.post(
      server.url('/drafts'),
      server.protect(async ({ request }) => {
        drafts.push(String((await request.json()).title));
        return Response.json(drafts, { status: 201 });
      }, needing(writers)),
    ),
    list('/users', ['admin', 'editor', 'viewer'], { roles: ['admin'] }),
    http.get(
      server.url('/whoami'),
      server.protect(({ caller }) => Response.json({ username: caller.username })),
    ),
  ];
  return {
    name,
    dialect,
    server,
    handlers: [...server.handlers, ...routes, ...(dialect.routes?.(server) ?? [])],
  };
}
