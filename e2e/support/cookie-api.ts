import type { IncomingMessage } from 'node:http';
import { expect } from '@playwright/test';
import type { Servers } from './servers';

/** A backend whose cookie `session` is the user's name, and a server that renders the cookie app in front of it. */
export async function renderedSite(
  servers: Servers,
  { node = process.execPath, folder = 'tmp/ssr-cookie', env = {} } = {},
) {
  const site = {
    origin: '',
    calls: [] as {
      url: string;
      method: string;
      cookie?: string;
      referer?: string;
      byBrowser: boolean;
    }[],
    /** Runs before each answer. It may hold it, or give a status and a body to send in its place. */
    before: (() => undefined) as (request: IncomingMessage) => any,
    get: (path: string, cookie?: string, headers = {}) =>
      fetch(site.origin + path, {
        redirect: 'manual',
        headers: { ...(cookie && { cookie }), ...headers },
      }),
  };
  const apiUrl = await servers.listen(async (request, response) => {
    const { url = '', method = '', headers } = request;
    site.calls.push({
      url,
      method,
      cookie: headers.cookie,
      referer: headers.referer,
      byBrowser: 'sec-ch-ua' in headers,
    });
    const [status, text] = (await site.before(request)) ?? [];
    if (status) return response.writeHead(status).end(text);
    const name = /session=([^;]+)/.exec(headers.cookie ?? '')?.[1];
    if (url === '/api/moved-out') return response.writeHead(302, { Location: '/outside' }).end();
    if (url === '/outside') return response.end('{}');
    if (!name) return response.writeHead(401).end();
    if (url === '/api/new-cookie')
      response.setHeader('Set-Cookie', ['renewed=1; Path=/', 'old=; Max-Age=0; Path=/']);
    if (url === '/api/notes') response.setHeader('Set-Cookie', `seen=${name}; Path=/`);
    response.setHeader('X-Total', '42');
    const id = decodeURIComponent(name);
    response.end(JSON.stringify(url === '/api/user' ? { id, roles: [id] } : `${url} of ${id}.`));
  });
  site.origin = await servers.launch(node, [`${folder}/server/server.mjs`], {
    API_URL: apiUrl,
    ...env,
  });
  return site;
}

/** What must hold on each version of Angular, with no JavaScript. */
export async function expectRenderingForVisitors(site: Awaited<ReturnType<typeof renderedSite>>) {
  const own = await site.get('/notes', 'session=editor');
  expect(await own.text()).toMatch(/menu of editor\.[^]*<h1>Notes<\/h1>[^]*notes of editor\./);
  expect([own.status, own.headers.get('Cache-Control'), own.headers.getSetCookie()]).toEqual([
    200,
    'private, no-store',
    ['seen=editor; Path=/'],
  ]);
  expect(site.calls.splice(0).map(({ url }) => url)).toEqual([
    '/api/user',
    '/api/notes?menu',
    '/api/notes',
  ]);

  const guest = await site.get('/notes?page=2');
  expect([
    guest.status,
    guest.headers.get('Location'),
    guest.headers.get('Vary'),
    site.calls,
  ]).toEqual([302, '/login?returnUrl=%2Fnotes%3Fpage%3D2', expect.stringContaining('Cookie'), []]);

  const denied = await site.get('/users', 'session=editor');
  expect([
    denied.status,
    denied.headers.get('Location'),
    denied.headers.get('Cache-Control'),
  ]).toEqual([302, '/', 'private, no-store']);
  expect((await denied.text()) + JSON.stringify(site.calls)).not.toMatch(
    /Users|api\/users|For admins/,
  );
  expect(await (await site.get('/users', 'session=admin')).text()).toMatch(
    /For admins[^]*users of admin/,
  );
}
