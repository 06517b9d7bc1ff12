import { Tab, expect, signOuts, signedInTabs, test } from '../support/harness';
import { RotatingServer } from '../support/rotating-server';

const client = 'refresh-token';

test('a logout whose reply clears the site data is prompt, and all works after it', async ({
  context,
  servers,
  harness,
}) => {
  const api = await servers.backend(client);
  const origin = new URL(api.apiUrl).origin;
  // The header clears the data of the origin that sends it, so the app must be served from there.
  const files = harness({}).split('/?')[0];
  api.fallback = ({ url }) => fetch(url.replace(origin, files));
  api.headers = ({ url }) =>
    url.endsWith('/logout') ? { 'Clear-Site-Data': '"storage"' } : undefined;
  // A store that is waited for would hold up the logout for longer than the test may take.
  const url = harness({ client, apiUrl: api.apiUrl, worker: {}, timeoutMs: 600_000 }).replace(
    files,
    origin,
  );
  const tab = await Tab.open(context, url);
  const workers = () =>
    tab.page.evaluate('navigator.serviceWorker.getRegistrations().then((all) => all.length)');

  for (let round = 0; round < 21; round++) {
    await tab.login();
    await expect.poll(workers).toBe(1);
    await tab.logout();
  }
  await tab.login('viewer');
  const [refresh] = await Promise.all([
    context.waitForEvent('request', (request) => request.url().endsWith('/refresh_token')),
    tab.run(({ auth }) => auth.refresh()),
  ]);
  await tab.reload();
  expect([!!refresh.serviceWorker(), await tab.get()]).toEqual([true, 200]);
});

/** Runs in the page. */
function failFor(ms: number) {
  const { open } = IDBFactory.prototype;
  IDBFactory.prototype.open = () => {
    throw new DOMException('Connection to Indexed Database server lost.', 'UnknownError');
  };
  setTimeout(() => (IDBFactory.prototype.open = open), ms);
}

test('tabs that renew while IndexedDB is down for a second spend the token once', async ({
  context,
  servers,
  harness,
}) => {
  const api = await RotatingServer.start(servers);
  const tabs = await signedInTabs(context, harness(api.setup), 3);
  api.expire();
  await Promise.all(tabs.map((tab) => tab.page.evaluate(failFor, 1000)));
  expect(await Promise.all(tabs.map((tab) => tab.get()))).toEqual([200, 200, 200]);
  await tabs[0].reload();
  expect([await tabs[0].get(), api.counts, await signOuts(tabs)]).toEqual([
    200,
    { refreshes: 1, reuses: 0 },
    [],
  ]);
});

test('a start while IndexedDB is down for a second opens the asked page', async ({
  context,
  servers,
  harness,
}) => {
  const api = await servers.backend(client);
  const url = harness({ client, apiUrl: api.apiUrl, routed: true });
  await signedInTabs(context, url, 1);
  await context.addInitScript(failFor, 1000);
  const tab = await Tab.open(context, `${url}#/form`);
  await expect(tab.page.locator('h1')).toHaveText('editor');
  expect(await tab.events()).toEqual([]);
});
