import { chromium } from '@playwright/test';
import { Tab, expect, signOuts, signedInTabs, test } from '../support/harness';

const client = 'refresh-token';

/** Holds the next refresh before the server handles it. Resolves with a function that lets it go. */
function holdNextRefresh(api) {
  return new Promise<() => void>((arrived) => {
    api.before = (request) => {
      if (!request.url.endsWith('/refresh_token')) return;
      api.before = () => undefined;
      return new Promise<void>(arrived);
    };
  });
}

test('a login, a change of user and a logout reach the other tabs', async ({
  context,
  servers,
  harness,
}) => {
  const url = harness({ client, apiUrl: (await servers.backend(client)).apiUrl });
  const [one, other] = [await Tab.open(context, url), await Tab.open(context, url)];
  for (const username of ['editor', 'admin']) {
    await one.login(username);
    await expect.poll(() => other.run(({ auth }) => auth.user()?.username)).toBe(username);
  }
  await one.logout();
  await expect.poll(other.events).toEqual(['signed-in', 'signed-in', 'signed-out:logout']);
});

test('a logout beats a refresh in another tab', async ({ context, servers, harness }) => {
  const api = await servers.backend(client);
  const [one, other] = await signedInTabs(context, harness({ client, apiUrl: api.apiUrl }), 2);
  const held = holdNextRefresh(api);
  const refreshing = one.run(({ auth }) => auth.refresh().catch(() => 'failed'));
  const release = await held;
  await other.logout();
  release();
  expect(await refreshing).toBe('failed');
  await one.reload();
  expect([await one.status(), await other.status()]).toEqual(['signed-out', 'signed-out']);
});

for (const fate of ['closed', 'frozen']) {
  test(`the others take over from a tab that is ${fate} while it holds the lock`, async ({
    context,
    servers,
    harness,
  }) => {
    const api = await servers.backend(client);
    const [holder, ...others] = await signedInTabs(
      context,
      harness({ client, apiUrl: api.apiUrl, timeoutMs: 4000 }),
      3,
    );
    await api.server.expire();
    const held = holdNextRefresh(api);
    await holder.run(({ get }) => void get('/notes'));
    await held;

    // A paused debugger stops every task of the page, as freezing does, also in a visible tab.
    const debug = await context.newCDPSession(holder.page);
    if (fate === 'closed') {
      await holder.page.close();
    } else {
      await debug.send('Debugger.enable');
      const paused = new Promise((resolve) => debug.once('Debugger.paused', resolve));
      await debug.send('Runtime.evaluate', { expression: 'setTimeout(() => { debugger; })' });
      await paused;
    }
    expect(await Promise.all(others.map((tab) => tab.get()))).toEqual([200, 200]);

    if (fate === 'frozen') {
      await debug.send('Debugger.disable');
      expect(await holder.get()).toBe(200);
      others.push(holder);
    }
    expect([await api.count('refresh'), await signOuts(others)]).toEqual([1, []]);
  });
}

test('a tab opened from another spends no used token', async ({ context, servers, harness }) => {
  const api = await servers.backend(client);
  const opener = await Tab.open(context, harness({ client, apiUrl: api.apiUrl }));
  await opener.login('editor', 'editor', false);
  const [page] = await Promise.all([
    context.waitForEvent('page'),
    opener.run(() => void window.open(location.href)),
  ]);
  await page.waitForLoadState();
  for (const tab of [opener, new Tab(page), opener]) {
    await api.server.expire();
    expect(await tab.get()).toBe(200);
  }
  expect([await api.count('refresh'), await api.count('refresh', 'ok')]).toEqual([3, 3]);
});

test('a logout holds although the page leaves at once', async ({ context, servers, harness }) => {
  const [tab] = await signedInTabs(
    context,
    harness({ client, apiUrl: (await servers.backend(client)).apiUrl }),
    1,
  );
  await Promise.all([
    tab.page.waitForEvent('load'),
    tab.run(({ auth }) => void (auth.logout(), location.reload())),
  ]);
  expect(await tab.status()).toBe('signed-out');
});

test('activity in one tab keeps another from its idle time-out', async ({
  context,
  servers,
  harness,
}) => {
  await context.clock.install();
  const url = harness({ client, apiUrl: (await servers.backend(client)).apiUrl, idleMs: 600_000 });
  const [busy, idle] = await signedInTabs(context, url, 2);
  await context.clock.fastForward(400_000);
  await busy.page.keyboard.press('a');
  // This waits its turn behind the write of the activity.
  await busy.run(({ auth }) => auth.refresh());
  await context.clock.fastForward(400_000);
  expect(await idle.get()).toBe(200);
  await context.clock.fastForward(400_000);
  await expect.poll(() => signOuts([busy, idle])).toEqual(['signed-out:idle', 'signed-out:idle']);
});

for (const remember of [true, false]) {
  test(`remember: ${remember} ${remember ? 'outlives' : 'ends with'} the browser`, async ({
    servers,
    harness,
    launchOptions,
  }) => {
    const url = harness({ client, apiUrl: (await servers.backend(client)).apiUrl });
    const profile = test.info().outputPath('profile');
    const first = await chromium.launchPersistentContext(profile, launchOptions);
    const tab = await Tab.open(first, url);
    await tab.login('editor', 'editor', remember);
    await tab.reload();
    expect([await tab.status(), await (await Tab.open(first, url)).status()]).toEqual([
      'signed-in',
      'signed-in',
    ]);
    await first.close();

    const second = await chromium.launchPersistentContext(profile, launchOptions);
    const status = await (await Tab.open(second, url)).status();
    await second.close();
    expect(status).toBe(remember ? 'signed-in' : 'signed-out');
  });
}
