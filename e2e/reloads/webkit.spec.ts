import { Tab, expect, signedInTabs, test as base } from '../support/harness';
import { RotatingServer } from '../support/rotating-server';
import { play } from '../support/rounds';
import { launchWebKit } from '../support/webkit';

const test = base.extend<{ webkit: any }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async webkit({}, use) {
    const webkit = await launchWebKit();
    await use(webkit);
    await webkit.close();
  },
});

test('WebKit signs in, refreshes, restores and signs out', async ({ webkit, servers, harness }) => {
  const api = await RotatingServer.start(servers);
  const [tab] = await signedInTabs(webkit, harness(api.setup), 1);
  api.expire();
  expect([await tab.get(), await tab.events()]).toEqual([200, ['signed-in', 'refreshed']]);
  await tab.reload();
  expect([await tab.status(), await tab.get()]).toEqual(['signed-in', 200]);
  await tab.logout();
  await tab.reload();
  expect([await tab.status(), api.refreshTokens.size]).toEqual(['signed-out', 0]);
});

test('4 WebKit tabs renew 40 times', async ({ webkit, servers, harness }) => {
  const client = 'refresh-token';
  const api = await servers.backend(client);
  await play(
    await signedInTabs(webkit, harness({ client, apiUrl: api.apiUrl }), 4),
    40,
    api,
    client,
  );
});

for (const [name, rules, setup] of [
  ['a reusable token', { reusable: true }, {}],
  ['a single-use token and the worker', {}, { worker: {} }],
  ['a single-use cookie and the worker', { cookie: true }, { worker: {} }],
] as const) {
  test(`WebKit survives reloads and a closed tab in mid-refresh, with ${name}`, async ({
    webkit,
    servers,
    harness,
  }) => {
    const api = await RotatingServer.start(servers, { refreshMs: 300, ...rules });
    const url = harness({ ...api.setup, ...setup, timeoutMs: 600_000 });
    const [tab] = await signedInTabs(webkit, url, 1);
    for (let round = 0; round < 5; round++) {
      await api.interrupt(tab, () => tab.reload());
      expect(await tab.get()).toBe(200);
    }
    const other = await Tab.open(webkit, url);
    await api.interrupt(tab, () => tab.page.close());
    expect([await other.get(), api.counts.reuses]).toEqual([200, 0]);
  });
}
