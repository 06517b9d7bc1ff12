import { readFileSync } from 'node:fs';
import sirv from 'sirv';
import { Tab, expect, test as base } from '../support/harness';

/** Has the worker keep the notes and the profile, and answer from its cache first. */
const MANIFEST = {
  configVersion: 1,
  timestamp: 1,
  index: '/index.html',
  assetGroups: [],
  dataGroups: [
    {
      name: 'api',
      patterns: ['/api/(notes|auth/me)'],
      strategy: 'performance',
      maxSize: 10,
      maxAge: 86_400_000,
      version: 1,
      cacheQueryOptions: { ignoreVary: true },
    },
  ],
  hashTable: {},
  navigationUrls: [],
  navigationRequestStrategy: 'performance',
};
const FILES = {
  '/ngsw-worker.js': readFileSync('node_modules/@angular/service-worker/ngsw-worker.js'),
  '/ngsw.json': JSON.stringify(MANIFEST),
};

/** A signed-in tab that Angular's real service worker controls. */
const test = base.extend<{ app: { tab: Tab; api: any } }>({
  async app({ context, servers }, use) {
    const api = await servers.backend('refresh-token');
    const files = sirv('tmp/harness/browser', { dev: true });
    const origin = await servers.listen((request, response) => {
      const own = FILES[request.url!.split('?')[0]];
      if (own) response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(own);
      else files(request, response);
    });
    const setup = { contractText: "{ profile: () => ({ url: '/auth/me' }) }", apiUrl: api.apiUrl };
    const tab = await Tab.open(
      context,
      `${origin}/?setup=${encodeURIComponent(JSON.stringify(setup))}`,
    );
    await tab.page.evaluate("navigator.serviceWorker.register('ngsw-worker.js').then(() => null)");
    await tab.page.waitForFunction('navigator.serviceWorker.controller');
    await tab.login('admin');
    await use({ tab, api });
  },
});

test('offline with an expired token, a GET that the worker has cached is answered', async ({
  app: { tab, api },
}) => {
  expect(await tab.get()).toBe(200);
  await api.server.setOutage('network');
  await tab.page.clock.setFixedTime(Date.now() + 3_600_000);
  const [refresh, status] = await Promise.all([
    tab.page.waitForResponse('**/refresh_token'),
    tab.get(),
  ]);
  expect([refresh.status(), status, await tab.status()]).toEqual([504, 200, 'signed-in']);
});

test("the worker's cache gives nobody the last user's profile", async ({ app: { tab } }) => {
  await tab.logout();
  await tab.login('viewer');
  expect(await tab.run(({ auth }) => auth.roles())).toEqual(['viewer']);
});
