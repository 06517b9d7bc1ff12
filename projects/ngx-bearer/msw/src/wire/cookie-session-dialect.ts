import type { MockDialect } from './dialect';
import { standardDialect } from './standard-dialect';

/** The backend that `withCookieSession()` expects by default: a session cookie, CSRF and no token. */
export function cookieSessionDialect(): MockDialect {
  const standard = standardDialect();
  const refusal = { code: 'csrf', message: 'The CSRF token is missing or out of date.' };
  return {
    ...standard,
    rules: { opaque: true, liveRights: true },
    login: { path: standard.login.path, reply: () => new Response(null, { status: 204 }) },
    refresh: undefined,
    header: undefined,
    cookie: { name: 'session', holds: 'accessToken' },
    csrf: {
      cookie: 'XSRF-TOKEN',
      header: 'X-XSRF-TOKEN',
      refuse: () => Response.json(refusal, { status: 403 }),
    },
  };
}
