import { cpus } from 'node:os';
import sirv from 'sirv';
import { renderedSite } from '../e2e/support/cookie-api';
import { signedInTabs, test } from '../e2e/support/harness';
import { RotatingServer } from '../e2e/support/rotating-server';

const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];
const round = (value: number) => Number(value.toFixed(2));

/** The compiler's choices differ from load to load, so the rounds of nine loads are pooled. */
async function compare(page, call: string) {
  const rounds: Record<string, number[]> = {};
  for (let load = 0; load < 9; load++) {
    const fresh = await page.context().newPage();
    await fresh.goto(page.url());
    for (const [name, times] of Object.entries<number[]>(await fresh.evaluate(call)))
      (rounds[name] ??= []).push(...times);
    await fresh.close();
  }
  const medians = Object.entries(rounds).map(([name, times]) => [name, median(times)] as const);
  const rows = medians.map(([name, µs]) => [
    name,
    { µs: round(µs), times: round(µs / medians[0][1]) },
  ]);
  console.table(Object.fromEntries(rows));
}

let url: string;
test.beforeEach(async ({ page, servers }) => {
  const files = sirv('tmp/bench/browser', { dev: true });
  url = await servers.listen((request, response) =>
    request.url === '/api/auth/me' ? response.end('{ "id": 1 }') : files(request, response),
  );
  await page.goto(url);
});

for (const [kind, options] of [
  ['no headers of its own', {}],
  ['a header of its own', { headers: { 'Accept-Language': 'de' } }],
] as const) {
  test(`cost per request with ${kind}`, async ({ page, browser }) => {
    console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}`);
    await compare(page, `bench.perRequest(${JSON.stringify(options)})`);
  });
}

test('cost per fetch', ({ page }) => compare(page, 'bench.perFetch()'));

test('time to the first guarded page', async ({ page }) => {
  await page.evaluate('bench.storeSessions()');
  const guards = [
    'localStorage',
    'IndexedDB',
    'ngx-bearer',
    'hand-written who-am-I',
    'withCookieSession',
  ];
  const times = Object.fromEntries(guards.map((guard) => [guard, [] as number[]]));
  for (let load = 0; load < 101; load++) {
    for (const guard in times) {
      await page.reload();
      times[guard].push(await page.evaluate(`bench.firstPage('${guard}')`));
    }
  }
  console.table(Object.entries(times).map(([guard, ms]) => ({ guard, ms: round(median(ms)) })));
});

test('100 parallel requests on an expired single-use token', async ({ browser, servers }) => {
  const rows: object[] = [];
  for (const [ours, tabs] of [
    [true, 1],
    [false, 1],
    [true, 8],
    [false, 8],
  ] as const) {
    const api = await servers.backend('refresh-token');
    const context = await browser.newContext();
    for (let index = 0; index < tabs; index++) {
      const page = await context.newPage();
      await page.goto(url);
      await page.evaluate(
        `bench.parallelClient(${ours}, '${api.apiUrl}', ${Math.ceil((100 - index) / tabs)}, ${index === 0})`,
      );
    }
    await api.server.expire();
    await context.pages()[0].evaluate(() => new BroadcastChannel('go').postMessage(null));
    const failed = await Promise.all(
      context.pages().map((page) => page.evaluate<number>('failed')),
    );
    rows.push({
      library: ours ? 'ngx-bearer' : 'ngx-auth',
      tabs,
      refreshes: await api.count('refresh'),
      failed: failed.reduce((a, b) => a + b),
    });
    await context.close();
  }
  console.table(rows);
});

test('the first request after a page died in mid-refresh', async ({
  browser,
  servers,
  harness,
}) => {
  const rows = {};
  for (const [name, host, setup, rules] of [
    ['Web Locks', '127.0.0.1', {}, { reusable: true }],
    ['plain HTTP', 'intranet.test', {}, { reusable: true }],
    ['the worker, a single-use token', '127.0.0.1', { worker: {} }, {}],
  ] as const) {
    const api = await RotatingServer.start(servers, { refreshMs: 500, ...rules });
    const context = await browser.newContext();
    const [tab] = await signedInTabs(context, harness({ ...api.setup, ...setup }, host), 1);
    const times: number[] = [];
    for (let run = 0; run < 11; run++) {
      await api.interrupt(tab, () => tab.reload());
      // The page's clock starts with its load.
      times.push(
        await tab.run(async ({ get }) => ((await get('/notes')) === 200 ? performance.now() : NaN)),
      );
    }
    rows[name] = {
      'median ms': Math.round(median(times)),
      'worst ms': Math.round(Math.max(...times)),
    };
    await context.close();
  }
  console.table(rows);
});

test('a page rendered on the server', async ({ servers }) => {
  const renders = 10_000;
  const names = ['hand-written', 'ngx-bearer'];
  const env = (SET_UP: string) => ({ SET_UP, NODE_OPTIONS: '--expose-gc' });
  const sites = await Promise.all(
    names.map((name) => renderedSite(servers, { folder: 'tmp/ssr-bench', env: env(name) })),
  );
  const rows = sites.map(() => ({ times: [] as number[], heap: [] as string[] }));
  for (let render = 1; render <= renders; render++) {
    for (const [index, site] of sites.entries()) {
      const start = performance.now();
      const html = await (await site.get('/notes', 'session=editor')).text();
      rows[index].times.push(html.includes('notes of editor') ? performance.now() - start : NaN);
      if (render % 3000 === 1000)
        rows[index].heap.push(/heap (\d+)/.exec(await (await site.get('/heap')).text())![1]);
    }
  }
  console.table(
    rows.map(({ times, heap }, index) => ({
      name: names[index],
      ms: round(median(times)),
      calls: sites[index].calls.length / renders,
      'heap KiB after 1, 4, 7 and 10 thousand': heap.join(', '),
    })),
  );
});

test('growth', async ({ page }) => {
  const rows = {};
  for (const count of [1000, 10_000]) {
    const runs: { ms: number; kb: number }[] = [];
    for (let run = 0; run < 5; run++) runs.push(await page.evaluate(`bench.manyWaiting(${count})`));
    rows[`${count} waiting`] = {
      ms: round(median(runs.map(({ ms }) => ms))),
      KiB: Math.round(median(runs.map(({ kb }) => kb))),
    };
  }
  console.table(rows);
  console.log(
    'Heap in KiB after each 2,000 refreshes:',
    await page.evaluate('bench.manyRefreshes()'),
  );
});

test('a large login reply', async ({ page }) => {
  const rows = {};
  for (const count of [3000, 30_000, 300_000]) {
    const runs: { ms: number; kb: number }[] = [];
    for (let run = 0; run < 5; run++) runs.push(await page.evaluate(`bench.largeLogin(${count})`));
    rows[`${count} permissions`] = {
      KiB: Math.round(runs[0].kb),
      ms: round(median(runs.map(({ ms }) => ms))),
    };
  }
  console.table(rows);
});
