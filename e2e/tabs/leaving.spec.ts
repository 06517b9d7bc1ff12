import puppeteer from 'puppeteer-core';
import { findFirefox, firefoxPrefs } from '../../tools/find-browser.cjs';
import { Tab, expect, test as base } from '../support/harness';

const test = base.extend<{ firefox: any }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async firefox({}, use) {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      extraPrefsFirefox: firefoxPrefs,
    });
    await use(browser);
    await browser.close();
  },
});

/** The leaky app and its API, which notes whose credentials each save came with. */
async function start(servers, setup) {
  const api = await servers.backend(setup.cookieSession ? 'cookie-session' : 'refresh-token');
  const saves: { source: string; owner: string; proof?: string }[] = [];
  api.before = ({ url, headers }) => {
    const { source, owner } = Object.fromEntries(new URL(url).searchParams);
    const proof = headers.get('Authorization') ?? /session=[^;]+/.exec(headers.get('Cookie'))?.[0];
    if (owner) saves.push({ source, owner, proof });
  };
  const query = encodeURIComponent(JSON.stringify({ apiUrl: api.apiUrl, ...setup }));
  const savesOf = (user: string) => saves.filter(({ owner }) => owner === user);
  return {
    api,
    url: `${await servers.files('tmp/leaky-app/browser')}?setup=${query}`,
    savesOf,
    /** What of the editor's went out with the admin's credentials. */
    leaks() {
      const admins = new Set(savesOf('admin').map(({ proof }) => proof));
      return [
        ...new Set(
          savesOf('editor')
            .filter(({ proof }) => admins.has(proof))
            .map(({ source }) => source),
        ),
      ].sort();
    },
  };
}

/** What a person sees. It is empty while the document is hidden or being replaced. */
const screenOf = (tab: Tab) => (): Promise<string> =>
  tab.page
    .evaluate(() => (document.body.checkVisibility() ? document.body.innerText : ''))
    .catch(() => '');
const go = (tab: Tab, url: string) => tab.run(({ router }, to) => router.navigateByUrl(to), url);
const startLogin = (tab: Tab, username: string) =>
  tab.run(({ auth }, name) => void auth.login({ username: name, password: name }), username);

/** The editor works in two tabs, and the admin comes next. Resolves with what is left of the editor. */
async function oneAfterAnother(
  browser,
  servers,
  setup,
  how: 'after a logout' | 'over the session',
) {
  const { url, savesOf, leaks } = await start(servers, setup);
  const tabs = [await Tab.open(browser, url)];
  await tabs[0].login('editor');
  tabs.push(await Tab.open(browser, url));
  for (const tab of tabs) {
    await go(tab, '/draft');
    await go(tab, '/list');
    await tab.run(({ store }) => store.start('editor'));
  }
  await expect.poll(() => new Set(savesOf('editor').map(({ source }) => source)).size).toBe(3);

  if (how === 'after a logout') {
    await tabs[0].run(({ auth }) => void auth.logout());
    for (const tab of tabs) await expect.poll(screenOf(tab)).toContain('Reason: logout');
  }
  await startLogin(tabs[0], 'admin');
  for (const tab of tabs) {
    await expect
      .poll(() => tab.run(({ auth }) => auth.user()?.username).catch(String))
      .toBe('admin');
    await expect(async () => {
      await go(tab, '/draft');
      expect(await screenOf(tab)()).toContain('Draft of admin');
    }).toPass();
  }
  await expect.poll(() => savesOf('admin').length).toBeGreaterThan(10);
  const screens = await Promise.all(tabs.map((tab) => screenOf(tab)()));
  return {
    sent: leaks(),
    shown: screens.map((text) => text.match(/\w+(?=(:| of) editor)/g) ?? []),
  };
}

const NOTHING = { sent: [], shown: [[], []] };

test('with no cure, the app does leak all but its kept page', async ({ context, servers }) => {
  expect(await oneAfterAnother(context, servers, {}, 'after a logout')).toEqual({
    sent: ['retry', 'timer'],
    shown: Array(2).fill(['Store', 'Dialog']),
  });
});

test("a login over a cookie session waits for a busy tab's write", async ({ context, servers }) => {
  const { url, savesOf } = await start(servers, { cookieSession: true });
  const tab = await Tab.open(context, url);
  await tab.login('editor');
  const other = await Tab.open(context, url);
  await other.run(
    ({ store }) => new Promise((done) => store.save('first', 'editor').subscribe(done)),
  );

  const isBusy = other.page.waitForEvent('console', (message) => message.text() === 'busy');
  const saving = other.run(({ store }) => {
    console.log('busy');
    // One long task, in which the tab hears nothing.
    for (const end = Date.now() + 2000; Date.now() < end;);
    return new Promise<void>((done) =>
      store.save('late', 'editor').subscribe({ complete: done, error: () => done() }),
    );
  });
  await isBusy;
  expect(await tab.login('admin')).toBeUndefined();
  await saving;
  const [first, late] = savesOf('editor');
  expect(late).toEqual({ ...first, source: 'late' });
});

for (const cookieSession of [false, true]) {
  const kind = cookieSession ? 'a cookie session' : 'tokens';
  for (const cure of ['reload', 'onUserLeft']) {
    for (const how of ['after a logout', 'over the session'] as const) {
      const name = `with ${kind} and ${cure}, nothing reaches a user who signs in ${how}`;
      test(`Chromium: ${name}`, async ({ context, servers }) =>
        expect(await oneAfterAnother(context, servers, { cookieSession, cure }, how)).toEqual(
          NOTHING,
        ));
      test(`Firefox: ${name}`, async ({ firefox, servers }) =>
        expect(await oneAfterAnother(firefox, servers, { cookieSession, cure }, how)).toEqual(
          NOTHING,
        ));
    }
  }

  test(`with ${kind}, a slow logout reaches the server, past a prompt and with no new entry in the history`, async ({
    context,
    servers,
  }) => {
    const { api, url } = await start(servers, {
      cookieSession,
      cure: 'reload',
      logoutDelayMs: 1000,
    });
    const tab = await Tab.open(context, url);
    await tab.login('editor');
    await go(tab, '/draft');
    await tab.page.getByLabel('Text').click();
    const prompts: string[] = [];
    tab.page.on('dialog', (dialog) => (prompts.push(dialog.type()), dialog.dismiss()));
    const entries = await tab.run(({ store }) => {
      store.start('editor');
      addEventListener('beforeunload', (event) => event.preventDefault());
      return history.length;
    });
    const loaded = tab.page.waitForEvent('load');
    expect(
      await tab.run(
        ({ auth }) => (auth.logout(), document.querySelector('dialog')!.checkVisibility()),
      ),
    ).toBe(false);
    await loaded;
    await expect(tab.page).toHaveURL(/#\/login$/);
    expect([await api.count('logout', 'ok'), prompts, await tab.run(() => history.length)]).toEqual(
      [1, [], entries],
    );
  });

  test(`with ${kind}, a locked page keeps its form, and the return URL and the reason outlive the reload`, async ({
    context,
    servers,
  }) => {
    const { api, url } = await start(servers, { cookieSession, cure: 'reload', lock: true });
    const tab = await Tab.open(context, url);
    const lock = async () => {
      await api.server.revoke();
      await expect.poll(() => tab.run(({ auth }) => auth.isLocked())).toBe(true);
    };
    await tab.login('editor');
    await go(tab, '/draft');
    await tab.page.getByLabel('Text').fill('unsaved');
    await lock();
    await tab.login('editor');
    await expect(tab.page.getByLabel('Text')).toHaveValue('unsaved');

    await lock();
    await Promise.all([
      tab.page.waitForEvent('load'),
      tab.run(({ router }) => void router.navigateByUrl('/list')),
    ]);
    await expect(tab.page).toHaveURL(/#\/login\?returnUrl=%2Flist$/);
    await expect.poll(screenOf(tab)).toContain('Reason: rejected');
  });
}

async function leavesByLocation(browser, servers) {
  const { url } = await start(servers, { cure: 'reload' });
  const elsewhere = await servers.listen((_, response) =>
    setTimeout(() => response.setHeader('Content-Type', 'text/html').end('Goodbye'), 300),
  );
  const tab = await Tab.open(browser, url);
  await tab.login('editor');
  await tab.run(({ auth }, to) => void auth.logout().then(() => location.assign(to)), elsewhere);
  await expect.poll(screenOf(tab)).toBe('Goodbye');
  await tab.page.evaluate(() => history.back());
  await expect.poll(screenOf(tab)).toContain('Store:');
}

test('Chromium: a navigation by location after the logout decides, and Back works', ({
  context,
  servers,
}) => leavesByLocation(context, servers));
test('Firefox: a navigation by location after the logout decides, and Back works', ({
  firefox,
  servers,
}) => leavesByLocation(firefox, servers));

test('in a cookie session, a frozen tab that autosaves sends nothing as the next user', async ({
  browser,
  context,
  servers,
}) => {
  const { url, savesOf, leaks } = await start(servers, { cookieSession: true });
  const tab = await Tab.open(context, url);
  await tab.login('editor');
  // Playwright keeps its own tabs awake, so this one is opened and driven past it.
  const { targetInfo } = await (await context.newCDPSession(tab.page)).send('Target.getTargetInfo');
  const root = await browser.newBrowserCDPSession();
  const opened = context.waitForEvent('page');
  await root.send('Target.createTarget', {
    url: `${url}#/draft`,
    browserContextId: targetInfo.browserContextId,
  });
  const frozen = await context.newCDPSession(await opened);
  await expect.poll(() => savesOf('editor').length).toBeGreaterThan(2);
  await frozen.send('Emulation.setFocusEmulationEnabled', { enabled: false });
  await frozen.send('Page.setWebLifecycleState', { state: 'frozen' });

  await tab.login('admin');
  expect(savesOf('admin')).toEqual([]);
  await frozen.send('Page.setWebLifecycleState', { state: 'active' });
  await expect.poll(() => savesOf('admin').length).toBeGreaterThan(1);
  expect(leaks()).toEqual([]);
});
