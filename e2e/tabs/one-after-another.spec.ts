import { Tab, expect, test as base } from '../support/harness';

/** Two real tabs of the editor's. The first has a half-filled form open. */
const test = base.extend<{ start: (setup?: object, client?: string) => Promise<any> }>({
  async start({ context, servers, harness }, use) {
    await use(async (setup = { lock: {} }, client = 'refresh-token') => {
      const api = await servers.backend(client);
      const url = harness({ client, apiUrl: api.apiUrl, routed: true, ...setup });
      const other = await Tab.open(context, url);
      await other.login();
      const tab = await Tab.open(context, `${url}#/form?patient=7`);
      await tab.page.locator('input').fill('unsaved');
      const isLocked = () => tab.run(({ auth }) => auth.isLocked());
      const lock = async () => {
        await api.server.revoke();
        await other.get();
        await expect.poll(isLocked).toBe(true);
      };
      /** Starts requests in the first tab. `statuses` resolves with what they got. */
      const send = (count: number) =>
        tab.run(({ get }, length) => {
          (window as any).statuses = Promise.all(
            Array.from({ length }, (_, n) => get(`/notes?${n}`)),
          );
        }, count);
      const statuses = () => tab.page.evaluate('statuses');
      return { api, tab, other, page: tab.page, isLocked, lock, send, statuses };
    });
  },
});

for (const client of ['refresh-token', 'refresh-cookie']) {
  test(`${client}: the same user unlocks from another tab, and held requests go once, in order`, async ({
    start,
  }) => {
    const { other, page, isLocked, lock, send, statuses } = await start({ lock: {} }, client);
    await lock();
    const sent: string[] = [];
    page.on('request', (request) => sent.push(new URL(request.url()).search));
    await send(3);
    await other.login('editor', 'wrong');
    expect([await isLocked(), sent]).toEqual([true, []]);
    await other.login();
    expect([await statuses(), sent.filter(Boolean)]).toEqual([
      [200, 200, 200],
      ['?0', '?1', '?2'],
    ]);
    await expect(page.locator('input')).toHaveValue('unsaved');
    await expect(page.locator('input')).toBeFocused();
  });

  test(`${client}: another user fails the held requests, and gets a new page`, async ({
    start,
  }) => {
    const { other, page, lock, send, statuses } = await start({ lock: {} }, client);
    await lock();
    await send(2);
    await other.login('admin');
    expect(await statuses()).toEqual([401, 401]);
    await expect(page.locator('h1')).toHaveText('admin');
    await expect(page.locator('input')).toHaveValue('');
  });
}

for (const [name, act, lands] of [
  ['a logout', ({ tab }) => tab.logout(), /#\/login$/],
  ['a logout in another tab', ({ other }) => other.logout(), /#\/login$/],
  ['a reload', ({ tab }) => tab.reload(), /#\/login\?returnUrl=%2Fform/],
  ['a navigation', ({ page }) => page.evaluate("location.hash = '/other'"), /returnUrl=%2Fother/],
] as const) {
  test(`${name} makes a locked page an ordinary sign-out`, async ({ start }) => {
    const world = await start();
    await world.lock();
    await act(world);
    await expect(world.page).toHaveURL(lands);
    expect([await world.tab.status(), await world.isLocked()]).toEqual(['signed-out', false]);
  });
}

test('the 101st request fails at once, the rest after holdMs, and the page stays', async ({
  start,
  context,
}) => {
  await context.clock.install();
  const { tab, page, isLocked, lock, send, statuses } = await start();
  await lock();
  await send(100);
  expect(await tab.get()).toBe(401);
  await context.clock.fastForward(600_000);
  expect([await statuses(), await isLocked()]).toEqual([Array(100).fill(401), true]);
  await expect(page.locator('input')).toHaveValue('unsaved');
});

test('the idle time-out locks the page', async ({ start, context }) => {
  await context.clock.install();
  const { other, page, isLocked } = await start({ lock: {}, idleMs: 60_000 });
  await context.clock.fastForward(120_000);
  await expect.poll(isLocked).toBe(true);
  await other.login();
  await expect.poll(isLocked).toBe(false);
  await expect(page.locator('input')).toHaveValue('unsaved');
});

test("with no lock, another user's sign-in builds the page anew and stops the first user's reply", async ({
  start,
}) => {
  const { api, other, page, send, statuses } = await start({});
  await other.login();
  let release;
  await new Promise((arrived) => {
    api.after = ({ method, url }) =>
      method === 'GET' &&
      url.includes('/notes') &&
      new Promise((resolve) => arrived((release = resolve)));
    void send(1);
  });
  await expect(page.locator('input')).toHaveValue('unsaved');
  await other.login('admin');
  await expect(page.locator('h1')).toHaveText('admin');
  await expect(page).toHaveURL(/#\/form\?patient=7$/);
  release();
  expect([await statuses(), await page.locator('input').inputValue()]).toEqual([[401], '']);
});

test('the next user starts at home after a logout, and on the same page after an expiry', async ({
  start,
}) => {
  const { api, other, page } = await start({});
  await api.server.revoke();
  await other.get();
  await expect(page).toHaveURL(/returnUrl/);
  await other.login();
  await expect(page).toHaveURL(/#\/form\?patient=7$/);
  await other.logout();
  await expect(page).toHaveURL(/#\/login$/);
  await other.login('admin');
  await expect(page).toHaveURL(/#\/$/);
});

test('on demand, unused tabs make no call', async ({ start, context }) => {
  await context.clock.install();
  const { api, tab } = await start({ options: { renewal: 'on-demand' } });
  const calls: string[] = [];
  context.on('request', (request) => calls.push(new URL(request.url()).pathname));
  await context.clock.runFor(3_600_000);
  await tab.status();
  expect(calls).toEqual([]);
  expect([await tab.get(), await api.count('refresh')]).toEqual([200, 1]);
});
