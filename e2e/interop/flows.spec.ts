import { chromium } from '@playwright/test';
import { type Tab, expect, test } from '../support/harness';
import { IS_RELEASE_RUN } from '../support/rounds';
import { Servers } from '../support/servers';
import { INSTALL_MS } from './launchers';
import { REAL_SERVERS, type RealServer } from './server-table';
import { Site } from './site';

/** FastAPI and NestJS have tests of their own, and Boot 3 differs from 4 in one setting. */
const isTried = ({ name }: RealServer) =>
  IS_RELEASE_RUN || !/^(FastAPI|NestJS|Spring Boot 3)/.test(name);

type Flow = (given: {
  site: Site;
  server: RealServer;
  api: Api;
  launchOptions: object;
}) => Promise<void>;

/** The app's routes, which are at /api on every server. */
class Api {
  constructor(private readonly prefix: string) {}
  send = (tab: Tab, method: string, path = '/notes') =>
    tab.run(({ send }, args) => send(...args), [method, this.prefix + path]);
}

async function signedIn(site: Site, remember = false) {
  const tab = await site.open('notes');
  expect(await tab.login('editor', 'editor', remember)).toBeUndefined();
  await expect(tab.page.getByRole('heading')).toContainText('Notes');
  return tab;
}

/** Counts the requests of a method that reach a path from now on. */
function counter(site: Site, method: string, path: RegExp) {
  const seen = { count: 0 };
  site.context.on(
    'request',
    (sent) => (seen.count += +(sent.method() === method && path.test(sent.url()))),
  );
  return seen;
}

const statusAfterRestart =
  (remember: boolean): Flow =>
  async ({ site, server, launchOptions }) => {
    const inNewRun = async (use: () => Promise<unknown>) => {
      site.context = await chromium.launchPersistentContext(
        test.info().outputPath('profile'),
        launchOptions,
      );
      await site.setUp(server.setup);
      return use().finally(() => site.context.close());
    };
    await inNewRun(() => signedIn(site, remember));
    const status = await inNewRun(async () => (await site.open()).status());
    expect(status).toBe(remember ? 'signed-in' : 'signed-out');
  };

/** A reply that ends after the change of user. `change` resolves with whom the browser must then have. */
const slowRequestOver =
  (change: (tab: Tab) => Promise<string | null>): Flow =>
  async ({ site, api }) => {
    const tab = await signedIn(site);
    const other = await site.open('notes');
    const gate = site.closeGate();
    const slow = api.send(other, 'GET', '/notes?slow');
    await gate.reached;
    const userId = await change(tab);
    gate.open();
    await slow;
    await tab.reload();
    expect(await tab.run(({ auth }) => auth.userId())).toBe(userId);
  };

const FLOWS: Record<string, Flow> = {
  async 'a login, in one post'({ site, api }) {
    const posts = counter(site, 'POST', /./);
    const tab = await signedIn(site);
    expect([await api.send(tab, 'GET'), await tab.events(), posts.count]).toEqual([
      200,
      ['signed-in'],
      1,
    ]);
  },

  async 'a wrong password, also over a session'({ site, server }) {
    const tab = await site.open();
    expect([await tab.login('editor', 'wrong'), await tab.status()]).toEqual([
      `rejected: ${server.message}`,
      'signed-out',
    ]);
    await tab.login();
    expect([await tab.login('admin', 'wrong'), await tab.status()]).toEqual([
      expect.stringMatching(/^rejected/),
      'signed-in',
    ]);
  },

  async 'a reload'({ site, api }) {
    const tab = await signedIn(site);
    await tab.reload();
    expect([await tab.status(), await api.send(tab, 'POST'), tab.page.url()]).toEqual([
      'signed-in',
      200,
      site.url('notes'),
    ]);
  },

  async 'a second tab'({ site, api }) {
    const early = await site.open('notes');
    const tab = await signedIn(site);
    await expect(early.page).toHaveURL(site.url('notes'));
    const late = await site.open('notes');
    expect([await api.send(early, 'POST'), await api.send(late, 'POST')]).toEqual([200, 200]);
    await tab.logout();
    for (const { page } of [early, late]) await expect(page).toHaveURL(site.url('login'));
  },

  async 'a write'({ site, api }) {
    const tab = await signedIn(site);
    const posts = counter(site, 'POST', /notes/);
    const byFetch = await tab.run(
      async ({ authFetch }) => (await authFetch('/api/notes', { method: 'POST' })).status,
    );
    expect([await api.send(tab, 'POST'), byFetch, posts.count]).toEqual([200, 200, 2]);
  },

  async 'a missing right, asked once'({ site, server, api }) {
    const tab = await signedIn(site);
    const method = server.csrfCookie ? 'POST' : 'GET';
    const sent = counter(site, method, /users/);
    expect([await api.send(tab, method, '/users'), await tab.events(), sent.count]).toEqual([
      403,
      ['signed-in', 'forbidden'],
      1,
    ]);
  },

  async 'a stale CSRF token'({ site, server, api }) {
    const other = await site.open();
    await api.send(other, 'POST');
    await signedIn(site);
    await expect.poll(other.status).toBe('signed-in');
    expect(await api.send(other, 'POST')).toBe(200);
    await site.context.clearCookies({ name: server.csrfCookie });
    expect(await api.send(other, 'POST')).toBe(200);
  },

  'remember: true, across a browser restart': statusAfterRestart(true),
  'remember: false, across a browser restart': statusAfterRestart(false),

  'a slow request over a logout': slowRequestOver((tab) => tab.logout().then(() => null)),
  'a slow request over the next login': slowRequestOver(async (tab) => {
    await tab.logout();
    await tab.login('admin');
    return tab.run(({ auth }) => auth.userId());
  }),

  async 'the next user, after a logout that the server did not hear'({ site, server, api }) {
    const tab = await signedIn(site, true);
    const first = await tab.run(({ auth }) => auth.userId());
    await site.context.setOffline(true);
    await tab.logout();
    await site.context.setOffline(false);
    expect(await tab.login('admin')).toBeUndefined();
    await tab.reload();
    expect(await api.send(tab, 'POST')).toBe(200);
    if (server.namesUser ?? true)
      expect(await tab.run(({ auth }) => auth.userId())).not.toBe(first);
  },

  // Last, since it may end the accounts too.
  async 'a session that the server ended'({ site, server, api }) {
    const tab = await signedIn(site);
    const other = await site.open('notes');
    // A write follows the call for a CSRF token. If that were still out, Laravel would save the session again.
    expect([await api.send(tab, 'POST'), await api.send(other, 'POST')]).toEqual([200, 200]);
    await fetch(site.backend + (server.endPath ?? '/end-sessions'));
    // Unlike HttpClient, fetch does not ask for JSON by itself.
    expect(await tab.run(async ({ authFetch }) => (await authFetch('/api/notes')).status)).toBe(
      401,
    );
    await expect(other.page).toHaveURL(site.url('login?returnUrl=%2Fnotes'));
  },
};

for (const server of REAL_SERVERS.filter(isTried)) {
  test.describe(server.name, () => {
    test.describe.configure({ mode: 'default' });
    const servers = new Servers();
    const site = new Site();
    const api = new Api((server.setup as any).config.apiUrl === '/' ? '/api' : '');

    test.beforeAll(async () => {
      test.setTimeout(INSTALL_MS);
      site.origin = await servers.listen(site.listener);
      site.backend = await server.start(servers, site.origin);
    });
    test.afterAll(() => servers.stop());

    for (const [name, flow] of Object.entries(FLOWS)) {
      const reason = server.lacks?.[name];
      (reason ? test.skip : test)(
        reason ? `lacks ${name}: ${reason}` : name,
        async ({ context, launchOptions }) => {
          site.context = context;
          await site.setUp(server.setup);
          await flow({ site, server, api, launchOptions });
        },
      );
    }
  });
}
