import { Tab, expect, signOuts, signedInTabs, test } from '../support/harness';
import { django } from './django';
import { oauth2Listener } from './oauth2-server';

const oauth2 = (rotating: boolean) => (servers, seconds: number) =>
  servers.listen(oauth2Listener(rotating, seconds));

const simpleJwt = {
  client: 'simpleJwt',
  message: 'No active account found with the given credentials',
  permissions: [],
};
const oauth = {
  client: 'oauth2',
  message: 'Invalid grant: user credentials are invalid',
  permissions: ['read', 'write'],
};
const SERVERS = [
  { name: 'SimpleJWT', ...simpleJwt, start: django(), refusal: 401 },
  {
    name: 'SimpleJWT behind session authentication',
    ...simpleJwt,
    start: django('--session-first'),
    refusal: 403,
  },
  { name: 'oauth2-server, rotating', ...oauth, start: oauth2(true), refusal: 401 },
  { name: 'oauth2-server, not rotating', ...oauth, start: oauth2(false), refusal: 401 },
];

const isRefresh = (request) =>
  /refresh(_token=|":)/.test(request.postData() ?? '') && !request.url().includes('blacklist');

for (const { name, client, message, permissions, start, refusal } of SERVERS) {
  test(`${name}: login, rights, refresh, reload and logout`, async ({
    context,
    request,
    servers,
    harness,
  }) => {
    const apiUrl = `${await start(servers, 300)}/api`;
    const tab = await Tab.open(context, harness({ client, apiUrl }));
    expect(await tab.login('editor', 'wrong')).toBe(`rejected: ${message}`);
    await tab.login();
    expect([
      await tab.get(),
      await tab.get('/users'),
      await tab.run(({ auth }) => auth.permissions()),
    ]).toEqual([200, 403, permissions]);

    const [refresh] = await Promise.all([
      context.waitForEvent('request', isRefresh),
      tab.run(({ auth }) => auth.refresh()),
    ]);
    await tab.run(({ auth }) => auth.refresh());
    expect(await tab.events()).toEqual(['signed-in', 'forbidden', 'refreshed', 'refreshed']);
    await tab.reload();
    expect(await tab.get()).toBe(200);

    const record = JSON.stringify(await context.storageState({ indexedDB: true }));
    const [, lastRefreshToken] = record.match(/refreshToken\\":\\"([\w.-]+)/)!;
    await tab.logout();
    const data = refresh.postData()!.replace(/[\w.-]{40,}/, lastRefreshToken);
    const again = await request.post(refresh.url(), {
      data,
      headers: { 'content-type': refresh.headers()['content-type'] },
    });
    expect([again.status(), await tab.get()]).toEqual([client === 'oauth2' ? 400 : 401, refusal]);
  });

  for (const ignoreExpiry of [false, true]) {
    test(`${name}: four tabs cross a real expiry, ${ignoreExpiry ? 'told by a refusal' : 'renewing ahead'}`, async ({
      context,
      request,
      servers,
      harness,
    }) => {
      const apiUrl = `${await start(servers, 5)}/api`;
      const refreshes: number[] = [];
      context.on(
        'response',
        (response) => isRefresh(response.request()) && refreshes.push(response.status()),
      );
      const tabs = await signedInTabs(context, harness({ client, apiUrl, ignoreExpiry }), 4);

      const headers = { Authorization: `Bearer ${await tabs[0].token()}` };
      await expect
        .poll(async () => (await request.get(`${apiUrl}/notes`, { headers })).status())
        .toBe(refusal);
      expect(await Promise.all(tabs.flatMap((tab) => [tab.get(), tab.get()]))).toEqual(
        Array(8).fill(200),
      );
      expect([[...new Set(refreshes)], await signOuts(tabs)]).toEqual([[200], []]);
      if (ignoreExpiry) expect(refreshes.length).toBe(1);
    });
  }
}
