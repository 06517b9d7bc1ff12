import { setTimeout as sleep } from 'node:timers/promises';
import { Tab, expect, signedInTabs, test } from '../support/harness';

const WITH_PROFILE = "{ withCredentials: true, profile: () => ({ url: '/auth/me' }) }";
const cookieMode = { contractText: WITH_PROFILE, options: { storage: 'memory' } };
const who = (tab: Tab) => tab.run(({ auth }) => [auth.user()?.username, auth.roles()]);

for (const useFetch of [false, true]) {
  const transport = useFetch ? 'fetch' : 'XHR';

  test(`over ${transport}, a slow refresh does not replace the next user's cookie`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend('refresh-cookie');
    const url = harness({ ...cookieMode, apiUrl: api.apiUrl, useFetch });
    const [first, second] = await signedInTabs(context, url, 2);
    const { slowReply } = await new Promise<any>((resolve) => {
      api.after = (request) => {
        if (!request.url.endsWith('/refresh_token')) return undefined;
        api.after = () => undefined;
        const slowReply = sleep(1500);
        resolve({ slowReply });
        return slowReply;
      };
      void first.run(({ auth }) => void auth.refresh().catch(() => undefined));
    });
    await first.logout();
    await second.login('viewer');
    await slowReply;
    await second.reload();
    expect([await who(second), await second.get('/users')]).toEqual([['viewer', ['viewer']], 403]);
  });

  test(`over ${transport}, the HTTP cache gives nobody the last user's profile`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend('refresh-cookie');
    api.headers = ({ url }) =>
      url.includes('/me') ? { 'Cache-Control': 'private, max-age=60' } : undefined;
    const tab = await Tab.open(context, harness({ ...cookieMode, apiUrl: api.apiUrl, useFetch }));
    await tab.login('admin');
    await tab.logout();
    await tab.reload();
    await tab.login('viewer');
    expect(await who(tab)).toEqual(['viewer', ['viewer']]);
  });
}

test("another app's login takes every tab along, and nothing is replayed", async ({
  context,
  servers,
  harness,
}) => {
  const api = await servers.backend('refresh-cookie');
  const url = harness({ ...cookieMode, apiUrl: api.apiUrl, routed: true });
  const [other] = await signedInTabs(context, url, 1);
  const tab = await Tab.open(context, `${url}#/form`);
  await tab.page.locator('input').fill('unsaved');
  await context.request.post(`${api.apiUrl}/auth/login`, {
    data: { username: 'viewer', password: 'viewer' },
  });
  await api.server.expire();
  expect(await other.get()).toBe(401);
  await expect(tab.page.locator('h1')).toHaveText('viewer');
  await expect(tab.page.locator('input')).toHaveValue('');
});

for (const release of ['0.1', '0.2', '0.3', '0.4']) {
  test(`in cookie mode, tabs of release ${release} and of this one keep each other's profile`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend('refresh-cookie');
    const url = harness({ ...cookieMode, apiUrl: api.apiUrl });
    const oldUrl = url.replace('/?', `/${release}/?`);
    const [old] = await signedInTabs(context, oldUrl, 1);
    const current = await Tab.open(context, url);
    await expect.poll(() => old.token()).toBe(await current.token());
    expect([await who(old), await api.count('profile')]).toEqual([['editor', ['editor']], 2]);

    await api.server.setRoles('editor', ['viewer']);
    await current.run(({ auth }) => auth.reloadUser());
    await expect.poll(() => who(old)).toEqual(['editor', ['viewer']]);
    const newcomer = await Tab.open(context, oldUrl);
    await expect.poll(() => current.token()).toBe(await newcomer.token());
    expect([await who(current), await current.get()]).toEqual([['editor', ['viewer']], 200]);
    await old.logout();
    await expect.poll(() => current.status()).toBe('signed-out');
  });
}

for (const [signsIn, watches] of [
  ['/0.3/', '/'],
  ['/', '/0.3/'],
  ['/0.4/', '/'],
  ['/', '/0.4/'],
]) {
  test(`in a cookie session, the tab at ${watches} holds its requests after a login at ${signsIn} until it knows the user`, async ({
    context,
    servers,
  }) => {
    const api = await servers.backend('cookie-session');
    const setup = encodeURIComponent(JSON.stringify({ cookieSession: true, apiUrl: api.apiUrl }));
    const origin = (await servers.files('tmp/harness/browser')).slice(0, -1);
    const [first] = await signedInTabs(context, `${origin}${signsIn}?setup=${setup}`, 1);
    const second = await Tab.open(context, `${origin}${watches}?setup=${setup}`);
    expect([await who(second), await second.get()]).toEqual([['editor', ['editor']], 200]);

    // The login sets the admin's cookie, and no tab can learn whose it is.
    await context.route('**/auth/me*', (route) => route.abort());
    expect(await first.login('admin')).toMatch(/^unavailable/);
    expect([await second.get('/users'), await api.count('api')]).toEqual([0, 1]);

    await context.unroute('**/auth/me*');
    await expect.poll(() => who(second)).toEqual(['admin', ['admin', 'editor']]);
    await first.logout();
    await expect.poll(() => second.status()).toBe('signed-out');
  });
}
