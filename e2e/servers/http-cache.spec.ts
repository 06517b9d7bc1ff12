import { text } from 'node:stream/consumers';
import { Tab, expect, test } from '../support/harness';
import { allowCors } from '../support/servers';

const contractText = `{
  refresh: null,
  readRenewal: ({ headers }) => headers.has('X-Token') ? { accessToken: headers.get('X-Token') } : null,
}`;

/** Renews an opaque token in a header of /api/renew and of each whole /api/news, which is cached. */
function cachingListener(cacheControl: string) {
  const owners = new Map<string, string>();
  let issued = 0;
  const issue = (owner: string) => (owners.set(`t${++issued}`, owner), `t${issued}`);

  return async (request, response) => {
    if (allowCors(request, response)) return;
    if (request.url === '/api/auth/login') {
      return response.end(
        JSON.stringify({ token: issue(JSON.parse(await text(request)).username) }),
      );
    }
    const token = request.headers.authorization?.slice('Bearer '.length);
    const owner = owners.get(token);
    if (!owner) return response.writeHead(401).end();
    if (request.url.startsWith('/api/is/')) {
      return response.writeHead(request.url === `/api/is/${owner}` ? 204 : 409).end();
    }
    if (request.url === '/api/auth/logout') return response.end();
    if (request.headers['if-none-match']) return response.writeHead(304).end();
    response
      .writeHead(200, {
        'Access-Control-Expose-Headers': 'X-Token',
        'X-Token': issue(owner),
        ...(request.url === '/api/news' && { 'Cache-Control': cacheControl, ETag: '"news"' }),
      })
      .end();
  };
}

for (const cacheControl of ['no-cache', 'max-age=600']) {
  test(`a renewal from the HTTP cache (${cacheControl}) is not adopted, by its user or the next`, async ({
    context,
    servers,
    harness,
  }) => {
    const apiUrl = `${await servers.listen(cachingListener(cacheControl))}/api`;
    const tab = await Tab.open(context, harness({ contractText, apiUrl }));
    /** The token once the reply's renewal, if it is taken, has been saved. */
    const tokenAfter = async (path: string) => {
      await tab.get(path);
      await tab.run(({ auth }) => auth.refresh().catch(() => null));
      return tab.token();
    };
    await tab.login('admin');
    expect([await tokenAfter('/news'), await tokenAfter('/renew')]).toEqual(['t2', 't3']);
    expect(await tokenAfter('/news')).toBe('t3');

    await tab.logout();
    await tab.reload();
    await tab.login('viewer');
    expect([await tokenAfter('/news'), await tab.get('/is/viewer')]).toEqual(['t4', 200]);
  });
}
