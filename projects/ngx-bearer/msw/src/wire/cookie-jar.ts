import type { Transact } from '../rules/state-store';
import { withHeaders } from './http-message';

const MAX_AGE_SECONDS = 14 * 24 * 3600;

/** The one HttpOnly cookie of a dialect. */
export interface CookieJar {
  read(request: Request): Promise<string | undefined>;
  /** No value removes the cookie. */
  write(request: Request, response: Response, value?: string): Promise<Response>;
}

export function cookieIn(cookies: string | null, name: string): string | undefined {
  return cookies
    ?.split(/;\s*/)
    .find((pair) => pair.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

/** Real `Cookie` and `Set-Cookie` headers, for Node. */
export function headerJar(name: string): CookieJar {
  return {
    read: async (request) => cookieIn(request.headers.get('Cookie'), name),
    write: async (_, response, value = '') =>
      withHeaders(response, {
        'Set-Cookie': `${name}=${value}; Path=/; HttpOnly; SameSite=Lax; Max-Age=${value ? MAX_AGE_SECONDS : 0}`,
      }),
  };
}

/**
 * In a browser a mock can't set a real cookie, and MSW's stand-in is cached by each tab. The
 * server's own state plays the browser's jar, under the browser's rule for credentials.
 */
export function simulatedJar(transact: Transact): CookieJar {
  const allowed = ({ credentials, url }: Request): boolean =>
    credentials === 'include' ||
    (credentials === 'same-origin' && new URL(url).origin === location.origin);
  return {
    read: async (request) => (allowed(request) ? transact((state) => state.cookie) : undefined),
    async write(request, response, value) {
      if (allowed(request)) await transact((state) => (state.cookie = value));
      return response;
    },
  };
}
