import { once } from 'node:events';
import { resolve } from 'node:path';
import type { BrowserContext } from '@playwright/test';
import { Tab, expect, signedInTabs, test } from '../support/harness';
import { RotatingServer } from '../support/rotating-server';

// A page that waited for a dead one's lease would run into the test's own time-out.
const timeoutMs = 600_000;
const refreshMs = 500;

for (const [host, how] of [
  ['127.0.0.1', 'Web Locks'],
  ['intranet.test', 'plain HTTP'],
]) {
  test(`with ${how}, a reload in mid-refresh waits for nobody`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await RotatingServer.start(servers, { reusable: true, refreshMs });
    const [tab] = await signedInTabs(context, harness({ ...api.setup, timeoutMs }, host), 1);
    await api.interrupt(tab, () => tab.reload());
    expect([await tab.get(), api.counts.refreshes, await context.cookies()]).toEqual([200, 2, []]);
  });

  test(`with ${how}, a waiting tab takes over from one that is closed`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await RotatingServer.start(servers, { reusable: true, refreshMs: 2000 });
    const [holder, waiter] = await signedInTabs(
      context,
      harness({ ...api.setup, timeoutMs }, host),
      2,
    );
    await api.interrupt(holder, async () => {
      await waiter.run((app) => void (app.waiting = app.get('/notes')));
      await holder.page.close({ runBeforeUnload: true });
    });
    expect([await waiter.run((app) => app.waiting), api.counts.refreshes]).toEqual([200, 2]);
  });

  test(`with ${how}, a lost single-use token gives an answer, not a wait`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await RotatingServer.start(servers, { refreshMs });
    const [tab] = await signedInTabs(context, harness({ ...api.setup, timeoutMs }, host), 1);
    await api.interrupt(tab, () => tab.reload());
    expect([await tab.get(), await tab.events()]).toEqual([401, ['signed-out:rejected']]);
  });
}

test('a crash in mid-refresh is noticed too', async ({ context, servers, harness }) => {
  const api = await RotatingServer.start(servers, { reusable: true, refreshMs: 2000 });
  const url = harness({ ...api.setup, timeoutMs });
  const [tab] = await signedInTabs(context, url, 1);
  const devtools = await context.newCDPSession(tab.page);
  await api.interrupt(tab, async () => {
    devtools.send('Page.crash').catch(() => undefined);
    await tab.page.waitForEvent('crash');
  });
  expect(await (await Tab.open(context, url)).get()).toBe(200);
});

for (const [name, rules, useFetch] of [
  ['a cookie that stays, over XHR', { reusable: true }, false],
  ['a cookie that rotates, over fetch', { forgiving: true }, true],
] as const) {
  test(`cookie mode survives a second reload during the first, with ${name}`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await RotatingServer.start(servers, { cookie: true, refreshMs, ...rules });
    const [tab] = await signedInTabs(context, harness({ ...api.setup, timeoutMs, useFetch }), 1);
    await Promise.all([once(api.arrivals, 'refresh'), tab.reload()]);
    await tab.reload();
    expect([await tab.status(), await tab.get()]).toEqual(['signed-in', 200]);
  });
}

test('a login holds although the app leaves the page on its event', async ({
  context,
  servers,
  harness,
}) => {
  const tab = await Tab.open(context, harness((await RotatingServer.start(servers)).setup));
  for (let round = 0; round < 10; round++) {
    await Promise.all([
      tab.page.waitForEvent('load'),
      tab.run(({ auth }) => {
        auth.events$.subscribe(() => location.reload());
        auth.login({});
      }),
    ]);
    expect(await tab.status()).toBe('signed-in');
    await tab.logout();
  }
});

for (const cookie of [false, true]) {
  test.describe(`a logout leaves no refresh token alive in ${cookie ? 'a cookie' : 'the body'}`, () => {
    let api: RotatingServer;
    let tab: Tab;
    test.beforeEach(async ({ context, servers, harness }) => {
      api = await RotatingServer.start(servers, { cookie, refreshMs: 200 });
      [tab] = await signedInTabs(context, harness({ ...api.setup, useFetch: true }), 1);
    });
    const allRevoked = () =>
      expect.poll(() => [api.refreshTokens.size, api.counts.reuses]).toEqual([0, 0]);

    test('when the access token has expired', async () => {
      api.expire();
      await tab.logout();
      await allRevoked();
    });

    test('during a refresh', async () => {
      await api.interrupt(tab, tab.logout);
      await allRevoked();
    });

    test('when the page leaves at once', async () => {
      await Promise.all([
        tab.page.waitForEvent('load'),
        tab.run(({ auth }) => void (auth.logout(), location.reload())),
      ]);
      await allRevoked();
      expect(await tab.status()).toBe('signed-out');
    });
  });
}

test('offline, the HTTP cache answers a GET whose token has expired', async ({
  context,
  servers,
  harness,
}) => {
  const api = await RotatingServer.start(servers);
  await context.clock.install();
  const [tab] = await signedInTabs(context, harness(api.setup), 1);
  await tab.get('/cached');
  await context.setOffline(true);
  await context.clock.fastForward(700_000);
  expect([await tab.get('/cached'), await tab.get(), await tab.status()]).toEqual([
    200,
    0,
    'signed-in',
  ]);
});

test('remember: false survives a reload in a cross-site frame, where another tab shares it', async ({
  playwright,
  launchOptions,
  servers,
  harness,
}) => {
  // Playwright turns off storage partitioning, and a later list of features replaces its own.
  const args = [...launchOptions.args!, '--disable-features=Translate'];
  const browser = await playwright.chromium.launch({ ...launchOptions, args });
  const context = await browser.newContext();
  const url = harness((await RotatingServer.start(servers)).setup);
  const host = await servers.listen((_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<iframe src="${url}"></iframe>`),
  );
  const framed = async (page) => {
    await page.goto(host.replace('127.0.0.1', 'localhost'));
    return new Tab(page.frames()[1]);
  };
  const page = await context.newPage();
  await (await framed(page)).login('editor', 'editor', false);
  const statuses = [
    await (await framed(page)).status(),
    await (await framed(await context.newPage())).status(),
  ];
  await browser.close();
  expect(statuses).toEqual(['signed-in', 'signed-in']);
});

test.describe('on file://, which keeps no cookie', () => {
  const setup = encodeURIComponent('{"client":"standard","apiUrl":"/api"}');
  const url = `file://${resolve('tmp/harness/browser/index.html')}?setup=${setup}`;
  let context: BrowserContext;
  test.beforeEach(async ({ playwright, launchOptions }) => {
    // Without the flag, a file:// page can't load a module.
    const args = [...launchOptions.args!, '--allow-file-access-from-files'];
    context = await (await playwright.chromium.launch({ ...launchOptions, args })).newContext();
  });
  test.afterEach(() => context.browser()!.close());

  test('remember: false survives a reload', async () => {
    const tab = await Tab.open(context, url);
    await tab.run(({ auth }) => auth.setSession({ accessToken: 'a1' }, { remember: false }));
    await tab.reload();
    expect(await tab.status()).toBe('signed-in');
  });

  test('a logout holds although its tab is closed before the write', async () => {
    const tab = await Tab.open(context, url);
    await tab.run(({ auth }) => auth.setSession({ accessToken: 'a1' }));
    await tab.run(({ auth }) => {
      // A transaction that never ends keeps the logout's own waiting.
      const opening = indexedDB.open('ngx-bearer');
      opening.onsuccess = () => {
        const table = opening.result.transaction('sessions', 'readwrite').objectStore('sessions');
        const keepBusy = () => (table.count().onsuccess = keepBusy);
        keepBusy();
        auth.logout();
      };
    });
    await expect.poll(() => tab.status()).toBe('signed-out');
    await tab.page.close();
    expect(await (await Tab.open(context, url)).status()).toBe('signed-out');
  });
});
