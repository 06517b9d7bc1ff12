import type { Route } from '@playwright/test';
import { type Tab, expect, signOuts } from '../support/harness';
import { INSTALL_MS, allauth } from './launchers';
import { test } from './site';

test.setTimeout(INSTALL_MS);

const WHO_AM_I = '**/auth/session*';
const save = (tab: Tab, path = '/api/saves') => tab.run(({ send }, to) => send('POST', to), path);
const nameIn = (tab: Tab) => () => tab.run(({ auth }) => auth.user()?.username).catch(String);

test.describe("a cookie session's gate, on django-allauth", () => {
  let savedBy: () => Promise<string[]>;
  test.beforeEach(async ({ request, servers, site }) => {
    site.backend = await allauth(servers, site.origin);
    savedBy = async () => (await request.get(`${site.backend}/saved-by`)).json();
  });

  for (const where of ['the same tab', 'another tab']) {
    test(`the last user's timer saves nothing as a user who signs in in ${where}`, async ({
      request,
      site,
    }) => {
      await site.setUp({ cookiePreset: 'djangoAllauth', reload: true, config: { apiUrl: '/' } });
      const tab = await site.open();
      await tab.login();
      const next = where === 'the same tab' ? tab : await site.open();
      await tab.run(({ send }) => {
        const count = () => (sessionStorage['ticks'] = Number(sessionStorage['ticks'] ?? 0) + 1);
        setInterval(() => (count(), send('POST', '/api/saves')), 50);
      });
      await expect.poll(savedBy).toContain('editor');
      await request.get(`${site.backend}/end-sessions`);
      await expect.poll(tab.status).toBe('signed-out');

      const asked = new Promise<Route>((hold) => next.page.route(WHO_AM_I, hold, { times: 1 }));
      await next.run(({ auth }) => void auth.login({ username: 'admin', password: 'admin' }));
      const whoAmI = await asked;
      const ticks = () => tab.run(() => Number(sessionStorage['ticks']));
      await expect.poll(ticks).toBeGreaterThan((await ticks()) + 5);
      await whoAmI.continue();

      await expect.poll(nameIn(tab)).toBe('admin');
      expect(await savedBy()).not.toContain('admin');
      expect(await save(tab)).toBe(200);
    });
  }

  test('a logout that an outage has swallowed goes before the next request', async ({
    context,
    servers,
    site,
  }) => {
    // No timer sends it again meanwhile.
    await context.clock.install();
    await site.setUp({ cookiePreset: 'djangoAllauth', config: { apiUrl: '/' } });
    const [tab, other] = [await site.open(), await site.open()];
    await tab.login();
    await expect.poll(nameIn(other)).toBe('editor');
    await context.clock.pauseAt(Date.now() + 60_000);
    const { backend } = site;
    site.backend = await servers.listen((request) => request.socket.destroy());
    await tab.logout();
    await expect.poll(other.status).toBe('signed-out');
    site.backend = backend;

    // REST framework refuses a guest with 403.
    expect({ read: await other.get('/api/notes'), write: await save(tab) }).toEqual({
      read: 403,
      write: 403,
    });
    expect(await savedBy()).toEqual([]);
  });

  test("a login beside a write that outlasts timeoutMs makes both windows the next user's", async ({
    request,
    site,
  }) => {
    await site.setUp({ cookiePreset: 'djangoAllauth', config: { apiUrl: '/', timeoutMs: 3000 } });
    const tab = await site.open();
    await tab.login();
    const other = await site.open();
    const gate = site.closeGate();
    const slow = save(other, '/api/saves?slow');
    await gate.reached;
    // allauth takes no login while somebody is signed in.
    await request.get(`${site.backend}/end-sessions`);
    expect(await tab.login('admin')).toBeUndefined();
    gate.open();

    expect(await slow).toBe(401);
    await expect.poll(nameIn(other)).toBe('admin');
    expect([await save(tab), await save(other)]).toEqual([200, 200]);
    expect(await savedBy()).toEqual(['editor', 'admin', 'admin']);
    expect(await signOuts([tab, other])).toEqual([]);
  });
});
