import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { Tab, expect, signedInTabs, test } from '../support/harness';
import { RotatingServer } from '../support/rotating-server';
import { ROUNDS } from '../support/rounds';

test.setTimeout(600_000);
const worker = {};

/** What the worker has on the disk. */
const keptReplies = (tab: Tab) =>
  tab.run(async () => (await (await caches.open('ngx-bearer-refresh')).keys()).length);

for (const cookie of [false, true]) {
  for (const beside of [false, true]) {
    const place = `${cookie ? 'a cookie' : 'the body'}${beside ? ", beside the app's own worker" : ''}`;
    test(`${ROUNDS} reloads and ${ROUNDS / 4} closed tabs spend no token in ${place} twice`, async ({
      context,
      servers,
      harness,
    }) => {
      const api = await RotatingServer.start(servers, { cookie, refreshMs: 40 });
      const url = harness({ ...api.setup, worker, useFetch: beside });
      let [tab] = await signedInTabs(context, url, 1);
      if (beside) {
        await tab.run(async () => {
          await navigator.serviceWorker.register('app-worker.js');
          await navigator.serviceWorker.ready;
        });
      }

      // From before the lock is taken until after the reply is saved.
      const moments = fc.sample(fc.noBias(fc.nat(60)), {
        numRuns: ROUNDS * 1.25,
        seed: Number(process.env['SEED'] ?? 1),
      });
      for (const [round, ms] of moments.entries()) {
        api.expire();
        await tab.run(({ auth }) => void auth.refresh().catch(() => null));
        await sleep(ms);
        if (round % 5 === 4) {
          await tab.page.close();
          tab = await Tab.open(context, url);
        } else {
          await tab.reload();
        }
        expect([round, await tab.get(), await tab.status()]).toEqual([round, 200, 'signed-in']);
      }
      expect(api.counts.reuses).toBe(0);
      expect(api.counts.refreshes).toBeGreaterThanOrEqual(moments.length);
      expect(
        await tab.run(() => navigator.serviceWorker.controller?.scriptURL.split('/').pop()),
      ).toBe(beside ? 'app-worker.js' : undefined);
    });
  }
}

test('a reply outlives the worker too, and goes once it is saved', async ({
  context,
  servers,
  harness,
}) => {
  const api = await RotatingServer.start(servers, { refreshMs: 300 });
  const url = harness({ ...api.setup, worker });
  const [tab] = await signedInTabs(context, url, 1);
  await api.interrupt(tab, () => tab.page.goto(new URL('app-worker.js', url).href));
  const onDisk = () =>
    tab.page.evaluate(async () => (await (await caches.open('ngx-bearer-refresh')).keys()).length);
  await expect.poll(onDisk).toBe(1);
  const devtools = await context.newCDPSession(tab.page);
  await devtools.send('ServiceWorker.enable');
  await devtools.send('ServiceWorker.stopAllWorkers');

  await tab.page.goto(url);
  expect([await tab.get(), api.counts]).toEqual([200, { refreshes: 1, reuses: 0 }]);
  await expect.poll(onDisk).toBe(0);
});

test('a logout revokes the token that only the worker has seen', async ({
  context,
  servers,
  harness,
}) => {
  const api = await RotatingServer.start(servers, { refreshMs: 300 });
  const [tab] = await signedInTabs(context, harness({ ...api.setup, worker }), 1);
  await api.interrupt(tab, () => tab.reload());
  await tab.logout();
  expect([api.refreshTokens.size, api.counts.reuses]).toEqual([0, 0]);
  await expect.poll(() => keptReplies(tab)).toBe(0);
});

test('in cookie mode no reply reaches the disk', async ({ context, servers, harness }) => {
  const api = await RotatingServer.start(servers, { cookie: true, refreshMs: 300 });
  const url = harness({ ...api.setup, worker });
  const [tab] = await signedInTabs(context, url, 1);
  const [{ value: first }] = await context.cookies();
  await api.interrupt(tab, () => tab.page.goto(new URL('app-worker.js', url).href));
  await expect.poll(async () => (await context.cookies())[0].value).not.toBe(first);
  // The worker takes its uses of the disk in order, so this one comes after any write.
  const kept = await tab.page.evaluate(async () => {
    const [{ active }] = await navigator.serviceWorker.getRegistrations();
    const { port1, port2 } = new MessageChannel();
    active!.postMessage({ command: 'wake' }, [port2]);
    await new Promise((resolve) => (port1.onmessage = resolve));
    return (await (await caches.open('ngx-bearer-refresh')).keys()).length;
  });
  expect(kept).toBe(0);
});

for (const [name, host, url] of [
  ['its script is missing', '127.0.0.1', 'missing.js'],
  ['its script is another', '127.0.0.1', 'app-worker.js'],
  ['the page is plain HTTP', 'intranet.test', undefined],
]) {
  test(`the page refreshes by itself if ${name}`, async ({ context, servers, harness }) => {
    const api = await RotatingServer.start(servers);
    const [tab] = await signedInTabs(context, harness({ ...api.setup, worker: { url } }, host), 1);
    api.expire();
    expect([await tab.get(), api.counts.refreshes]).toEqual([200, 1]);
  });
}
