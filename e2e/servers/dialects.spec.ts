import { get } from 'node:http';
import { setupServer } from 'msw/node';
import { createMockAuthServer } from 'ngx-bearer/msw';
import { servers as dialects } from '../../src/dialects/servers';
import { expect, signedInTabs, test } from '../support/harness';

// What a service worker can't play: CORS, real cookies, real redirects and the caller's address.
for (const client of Object.keys(dialects)) {
  test(`${client} works from another origin`, async ({ context, servers, harness }) => {
    const api = await servers.backend(client);
    const [tab] = await signedInTabs(context, harness({ client, apiUrl: api.apiUrl }), 1);
    await tab.reload();
    expect(await tab.get()).toBe(200);
    await api.server.revoke();
    expect([await tab.get(), await tab.events()]).toEqual([401, ['signed-out:rejected']]);
  });
}

test("sliding's header is readable across origins", async ({ context, servers, harness }) => {
  const api = await servers.backend('sliding');
  const [tab] = await signedInTabs(context, harness({ client: 'sliding', apiUrl: api.apiUrl }), 1);
  const { now } = Date;
  Date.now = () => now() + 21_000;
  await tab.get().finally(() => (Date.now = now));
  await expect.poll(tab.events).toEqual(['signed-in', 'refreshed']);
});

test("redirect ties a token to the caller's address", async ({ context, servers, harness }) => {
  const api = await servers.backend('redirect');
  const [tab] = await signedInTabs(context, harness({ client: 'redirect', apiUrl: api.apiUrl }), 1);
  const headers = { token: await tab.token() };
  const statusFrom = (localAddress: string) =>
    new Promise((resolve) =>
      get(`${api.apiUrl}/notes`, { headers, localAddress, agent: false }, (reply) =>
        resolve(reply.resume().statusCode),
      ),
    );
  expect([await statusFrom('127.0.0.1'), await statusFrom('127.0.0.2')]).toEqual([200, 302]);
});

test('the mock server runs under msw/node', async () => {
  const node = setupServer(...createMockAuthServer({ apiUrl: '/api' }).handlers);
  node.listen({ onUnhandledRequest: 'error' });
  try {
    const api = 'http://127.0.0.1/api/auth';
    const body = JSON.stringify({ username: 'admin', password: 'admin' });
    const login = await fetch(`${api}/login`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body,
    });
    const me = await fetch(`${api}/me`, {
      headers: { Authorization: `Bearer ${(await login.json()).access_token}` },
    });
    expect(await me.json()).toMatchObject({ username: 'admin' });
  } finally {
    node.close();
  }
});
