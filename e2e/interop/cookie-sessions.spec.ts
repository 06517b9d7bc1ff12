import type { Route } from '@playwright/test';
import { type Tab, expect } from '../support/harness';
import { INSTALL_MS, allauth, aspNet } from './launchers';
import { test } from './site';

test.setTimeout(INSTALL_MS);

const SERVERS = [
  {
    name: 'django-allauth',
    start: allauth,
    cookiePreset: 'djangoAllauth',
    whoAmI: '/auth/session',
    csrfCookie: 'csrftoken',
    message: 'The username and/or password you specified are not correct.',
  },
  {
    name: 'ASP.NET Core Identity',
    start: aspNet,
    cookiePreset: 'aspNetIdentityCookie',
    whoAmI: '/manage/info',
    csrfCookie: 'XSRF-TOKEN',
    message: 'Wrong email or password.',
  },
];
const write = (tab: Tab, path = '/api/notes') => tab.run(({ send }, to) => send('POST', to), path);

for (const { name, start, cookiePreset, whoAmI, csrfCookie, message } of SERVERS) {
  test(`${name}, on another port`, async ({ context, request, servers, site }) => {
    site.backend = await start(servers, site.origin);
    await site.setUp({
      cookiePreset,
      config: { apiUrl: site.backend },
    });
    const calls: string[] = [];
    context.on(
      'request',
      (sent) =>
        /xhr|fetch/.test(sent.resourceType()) && calls.push(`${sent.method()} ${sent.url()}`),
    );
    const asked = () =>
      calls.splice(0).filter((call) => call.startsWith('GET') && call.endsWith(whoAmI)).length;
    const tab = await site.open('notes');
    const heading = (of: Tab) => of.page.getByRole('heading');

    await test.step('a wrong password, a login, a write and a missing right', async () => {
      expect(await tab.login('editor', 'wrong')).toBe(`rejected: ${message}`);
      expect(await tab.login()).toBeUndefined();
      await expect(heading(tab)).toHaveText('Notes of editor');
      const byFetch = await tab.run(
        async ({ authFetch }, url) => (await authFetch(url, { method: 'POST' })).status,
        `${site.backend}/api/notes`,
      );
      expect([await write(tab), byFetch, await write(tab, '/api/users')]).toEqual([200, 200, 403]);
      expect([await tab.events(), await tab.token()]).toEqual([['signed-in', 'forbidden'], null]);
      expect(
        JSON.stringify((await context.storageState({ indexedDB: true })).origins),
      ).not.toContain('editor');
    });

    await test.step('a first guarded page waits for one round trip', async () => {
      asked();
      let release!: () => void;
      const released = new Promise<void>((resolve) => (release = resolve));
      await tab.page.route('**/antiforgery/token', (route) =>
        released.then(() => route.continue()),
      );
      await tab.reload();
      await expect(heading(tab)).toHaveText('Notes of editor');
      expect(asked()).toBe(1);
      release();
      expect(await write(tab)).toBe(200);
      await tab.page.unrouteAll();
    });

    await test.step('a CSRF token that is gone', async () => {
      await context.clearCookies({ name: csrfCookie });
      expect(await write(tab)).toBe(200);
    });

    const other = await site.open('notes');
    await test.step('an ended session, 100 parallel requests and two tabs', async () => {
      await request.get(`${site.backend}/end-sessions`);
      asked();
      const statuses = await tab.run(({ get }) =>
        Promise.all(Array.from({ length: 100 }, (_, n) => get(`/api/notes?${n}`))),
      );
      expect([new Set(statuses), asked()]).toEqual([new Set([401]), 1]);
      await expect(other.page).toHaveURL(/login\?returnUrl=%2Fnotes$/);
    });

    await test.step("a stale CSRF token, from before the other tab's login", async () => {
      expect(await write(other)).toBeGreaterThanOrEqual(401);
      await tab.login();
      await expect(heading(other)).toHaveText('Notes of editor');
      expect(await write(other)).toBe(200);
    });

    await test.step('a logout while offline', async () => {
      await other.page.close();
      await context.setOffline(true);
      await tab.logout();
      await tab.page.goto('about:blank');
      await context.setOffline(false);
      const serverSays = async () => (await context.request.get(`${site.backend}/api/notes`)).ok();
      expect(await serverSays()).toBe(true);
      const logout = tab.page.waitForResponse((reply) =>
        /POST|DELETE/.test(reply.request().method()),
      );
      await tab.page.goto(site.url('notes'));
      await expect(heading(tab)).toHaveText('Sign in');
      await logout;
      expect(await serverSays()).toBe(false);
    });

    await test.step('the next user', async () => {
      await tab.login();
      await context.setOffline(true);
      await tab.logout();
      await context.setOffline(false);
      expect(await tab.login('admin')).toBeUndefined();
      await tab.page.goto(site.url('notes'));
      await expect(heading(tab)).toHaveText('Notes of admin');
      expect(await write(tab, '/api/users')).toBe(200);
    });

    await test.step('a session that ends just after another tab has asked', async () => {
      let hold!: (route: Route) => void;
      const held = new Promise<Route>((resolve) => (hold = resolve));
      await tab.page.route('**/api/notes', hold);
      const status = tab.get('/api/notes');
      const route = await held;
      const late = await site.open('notes');
      await request.get(`${site.backend}/end-sessions`);
      await route.continue();
      expect([await status, await tab.status()]).toEqual([401, 'signed-out']);
      await expect(heading(late)).toHaveText('Sign in');
    });
  });
}

test('a cookie that the browser refuses gets a message with the fix', async ({ servers, site }) => {
  site.origin = site.origin.replace('127.0.0.1', 'localhost');
  site.backend = await aspNet(servers, site.origin);
  await site.setUp({ cookiePreset: 'aspNetIdentityCookie', config: { apiUrl: site.backend } });
  const tab = await site.open();
  const failure = await tab.run(({ auth }) =>
    auth.login({ username: 'editor', password: 'editor' }).catch(String),
  );
  expect(failure).toMatch(/page is on localhost and the API on 127.0.0.1. Use one host name/);
});

test('ASP.NET Core Identity with tokens: login, rights, refresh, reload and an ended session', async ({
  request,
  servers,
  site,
}) => {
  site.backend = await aspNet(servers, site.origin);
  await site.setUp({ tokenPreset: 'aspNetIdentity', config: { apiUrl: site.backend } });
  const tab = await site.open();
  expect(await tab.login('editor', 'wrong')).toBe('rejected: Wrong email or password.');
  await tab.login();
  const first = await tab.token();
  await tab.run(({ auth }) => auth.refresh());
  await tab.reload();
  expect([
    await tab.get('/api/notes'),
    await tab.get('/api/users'),
    (await tab.token()) === first,
  ]).toEqual([200, 403, false]);
  await request.get(`${site.backend}/end-sessions`);
  expect(await tab.run(({ auth }) => auth.refresh().catch(({ code }) => code))).toBe('rejected');
});

for (const setup of [{ cookiePreset: 'aspNetIdentityCookie' }, { tokenPreset: 'aspNetIdentity' }]) {
  test(`${Object.values(setup)} signs a deleted account out`, async ({
    request,
    servers,
    site,
  }) => {
    site.backend = await aspNet(servers, site.origin, ['--lazy-validation']);
    await site.setUp({ ...setup, config: { apiUrl: '/' } });
    const tab = await site.open();
    await tab.login();
    await request.get(`${site.backend}/delete-accounts`);
    await tab.reload();
    await expect.poll(tab.status).toBe('signed-out');
    const stored = await site.context.storageState({ indexedDB: true });
    expect(JSON.stringify(stored.origins)).not.toContain('revision');
  });
}

test('django-allauth takes a username for the email address that it wants', async ({
  servers,
  site,
}) => {
  site.backend = await allauth(servers, site.origin, undefined, ['--email-only']);
  await site.setUp({ cookiePreset: 'djangoAllauth', config: { apiUrl: '/' } });
  const tab = await site.open();
  expect(await tab.login('editor@example.com', 'wrong')).toMatch(
    /^rejected: The email address and.or password/,
  );
  expect(await tab.login('editor@example.com', 'editor')).toBeUndefined();
});

for (const useFetch of [false, true]) {
  test(`a redirect to another origin ends the session, and an outage does not, over ${useFetch ? 'fetch' : 'XHR'}`, async ({
    servers,
    site,
  }) => {
    const provider = await servers.listen((_, response) => response.end());
    let state = 'signed in';
    site.backend = await servers.listen((request, response) => {
      if (state === 'down') request.socket.destroy();
      else if (state === 'ended') response.writeHead(302, { Location: provider }).end();
      else response.end('{ "username": "editor" }');
    });
    await site.setUp({ cookiePreset: 'springSession', useFetch, config: { apiUrl: '/' } });
    const tab = await site.open('notes');
    state = 'down';
    expect([await tab.get('/api/notes'), await tab.status()]).toEqual([0, 'signed-in']);
    state = 'ended';
    expect(await tab.get('/api/notes')).toBe(401);
    await expect(tab.page).toHaveURL(site.url('login?returnUrl=%2Fnotes'));
  });
}
