import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { GraphQLError, buildSchema, graphql } from 'graphql';
import { WebSocketServer } from 'ws';
import { expect } from '../support/harness';
import { INSTALL_MS, aspNet } from './launchers';
import { type Site, test } from './site';

/** Puts the samples under a heading of the manual into the page, with their client libraries. */
async function loadSamples(site: Site, heading: string) {
  const section = readFileSync('docs/other-clients.md', 'utf8')
    .split('\n## ')
    .find((text) => text.startsWith(heading))!;
  const { outputFiles } = buildSync({
    stdin: {
      contents: [...section.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code).join(''),
      loader: 'ts',
      resolveDir: '.',
    },
    external: ['@angular/core', 'ngx-bearer'],
    tsconfigRaw: {},
    bundle: true,
    format: 'cjs',
    write: false,
  });
  await site.context.addInitScript(
    `window.loadSample = (require, module = {}) => { ${outputFiles[0].text}\n return module.exports; }`,
  );
}

test('GraphQL: a refused token is renewed, and data beside a refused field is kept', async ({
  servers,
  site,
}) => {
  const api = await servers.backend('refresh-token');
  const refuse = () => {
    throw new GraphQLError('No', { extensions: { code: 'UNAUTHENTICATED' } });
  };
  const refused = new Set();
  api.fallback = async (request) => {
    const rootValue = {
      mine: () => (refused.has(request.headers.get('Authorization')) ? refuse() : 'yours'),
      secret: refuse,
    };
    const source = new URL(request.url).searchParams.get('query') ?? (await request.json()).query;
    return Response.json(
      await graphql({
        schema: buildSchema('type Query { mine: String, secret: String }'),
        source,
        rootValue,
      }),
    );
  };
  site.backend = new URL(api.apiUrl).origin;
  await loadSamples(site, 'GraphQL');
  await site.setUp({ config: { apiUrl: '/api' } });
  const tab = await site.open();
  await tab.login();
  const ask = (query: string) =>
    tab.run(
      async ({ sample, injector }, text) =>
        (await injector.get(sample.API).query(text, {}).toPromise()).data,
      query,
    );

  refused.add(`Bearer ${await tab.token()}`);
  expect([await ask('{ mine }'), await api.count('refresh')]).toEqual([{ mine: 'yours' }, 1]);
  expect([await ask('{ mine secret }'), await api.count('refresh')]).toEqual([
    { mine: 'yours', secret: null },
    1,
  ]);
});

test('a WebSocket comes back each time its token is refused, but not for ever', async ({
  servers,
  site,
}) => {
  const api = await servers.backend('refresh-token');
  const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(sockets, 'listening');
  const tokens: string[] = [];
  sockets.on('connection', (socket) =>
    socket.on('message', (data) => {
      tokens.push(JSON.parse(`${data}`).token);
      if (tokens.length <= 3) socket.send('hello');
      socket.close(4401);
    }),
  );
  await loadSamples(site, 'A WebSocket');
  await site.setUp({ config: { apiUrl: api.apiUrl } });
  const tab = await site.open();
  await tab.login();
  let closed = 0;
  tab.page.on('websocket', (socket) => socket.on('close', () => closed++));
  await tab.run(
    ({ sample, inContext }, url) => inContext(() => sample.listen(url, () => undefined)),
    `ws://127.0.0.1:${sockets.address().port}`,
  );

  await expect.poll(() => closed).toBe(4);
  await tab.token();
  expect([new Set(tokens).size, await api.count('refresh')]).toEqual([4, 3]);
  sockets.close();
});

test('SignalR starts after its live token was refused', async ({ servers, site }) => {
  test.setTimeout(INSTALL_MS);
  site.backend = await aspNet(servers, site.origin);
  await loadSamples(site, 'SignalR');
  await site.setUp({ tokenPreset: 'aspNetIdentity', config: { apiUrl: site.backend } });
  const tab = await site.open();
  await tab.login();
  await tab.get('/refuse-my-token');
  const name = await tab.run(async ({ sample, auth }, url) => {
    const { hub, start } = sample.createHub(url, auth);
    await start();
    return hub.invoke('WhoAmI');
  }, `${site.backend}/api/hub`);
  expect([name, await tab.events()]).toEqual(['editor', ['signed-in', 'refreshed']]);
});
