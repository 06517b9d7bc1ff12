import { get } from 'node:http';
import { expectRenderingForVisitors, renderedSite } from '../support/cookie-api';
import { expect, test as base } from '../support/harness';

const test = base.extend<{ site: Awaited<ReturnType<typeof renderedSite>> }>({
  site: async ({ servers }, use) => use(await renderedSite(servers)),
});

test('a user gets their page, a guest a redirect, and a user without the role nothing', ({
  site,
}) => expectRenderingForVisitors(site));

test("the cookie goes to the first apiUrl alone, and the API's cookies go on and back", async ({
  site,
}) => {
  const page = await site.get('/calls', 'session=editor; old=1');
  const sent = Object.fromEntries(
    // An omitted cookie's 401 leads to a second "who am I". The first call to each URL counts.
    site.calls
      .reverse()
      .map(({ url, cookie, referer }) => [url, cookie || referer ? [cookie, referer] : null]),
  );
  const [before, after] = ['session=editor; old=1', 'session=editor; renewed=1'].map((cookie) => [
    cookie,
    `${site.origin}/calls`,
  ]);
  expect(sent).toEqual({
    '/api/user': before,
    '/api/notes?menu': before,
    '/api/new-cookie': before,
    '/api/notes?fresh': after,
    '/api/notes?by-fetch': after,
    '/api/moved-out': after,
    '/outside': null,
    '/api/notes?skipped': null,
    '/api/notes?omitted': null,
    '/api/public': null,
    '/second/notes': null,
  });
  expect(page.headers.getSetCookie()).toEqual(['renewed=1; Path=/', 'old=; Max-Age=0; Path=/']);
  expect(await page.text()).not.toMatch(/fresh|renewed|session=|127\.0\.0\.1/);
});

test('a forged host gets no cookie, and a return URL stays in the app', async ({
  servers,
  site,
}) => {
  const cookies: unknown[] = [];
  const other = new URL(
    await servers.listen((request, response) =>
      response.end(void cookies.push(request.headers.cookie)),
    ),
  ).host;
  for (const name of ['Host', 'X-Forwarded-Host']) {
    const headers = { [name]: other, cookie: 'session=editor' };
    await new Promise((done) =>
      get(`${site.origin}/calls`, { headers }, (reply) => reply.resume().on('end', done)),
    );
  }
  expect([cookies.length > 0, cookies.filter(Boolean)]).toEqual([true, []]);
  for (const url of [`//${other}`, `http://${other}`, `/\\${other}`]) {
    const page = await site.get(`/login?returnUrl=${encodeURIComponent(url)}`, 'session=editor');
    expect(page.headers.get('Location')).toBe('/');
  }
});

for (const [CACHE, inPage] of [
  ['', /(?=.*notes\?kept of)(?!.*notes\?private of)(?=.*"X-Total")/s],
  ['off', /^(?!.*notes\?(kept|private) of)/s],
] as const) {
  test(`the page holds what Angular's transfer cache is told to keep${CACHE && ', which is nothing'}`, async ({
    servers,
  }) => {
    const site = await renderedSite(servers, { env: { CACHE } });
    expect(await (await site.get('/cached', 'session=editor')).text()).toMatch(inPage);
    expect(site.calls.map(({ url }) => url)).toContain('/api/notes?private');
  });
}

test('a name stays text, and a malformed or huge cookie harms nothing', async ({ site }) => {
  const html = await (
    await site.get('/notes', `session=${encodeURIComponent('</script><b id=x>')}`)
  ).text();
  expect([html.includes('&lt;/script&gt;'), html.includes('<b id=x>')]).toEqual([true, false]);
  for (const cookie of ['=;;=%;\u00ff"', `a=${'x'.repeat(15_000)}`])
    expect((await site.get('/notes', cookie)).status).toBe(302);
  expect((await site.get('/notes', 'session=editor')).status).toBe(200);
});

for (const [fault, before] of Object.entries({
  'is down': (request) => request.socket.destroy() && [500],
  'never answers': () => new Promise(() => undefined),
  'answers HTML': () => [200, '<html>'],
})) {
  test(`an API that ${fault} gives the shell, and the browser decides`, async ({
    context,
    page,
    servers,
  }) => {
    const site = await renderedSite(servers, { env: { TIMEOUT_MS: 300 } });
    site.before = (request) => (site.calls.at(-1)!.byBrowser ? undefined : before(request));
    await context.addCookies([{ name: 'session', value: 'editor', url: site.origin }]);
    const reply = (await page.goto(`${site.origin}/notes`))!;
    expect([reply.status(), await reply.text()]).toEqual([
      200,
      expect.stringMatching(/^(?![^]*(<h1|editor))[^]*restoring/),
    ]);
    await expect(page.locator('#data')).toContainText('notes of editor');
  });
}

test('1,000 renders that overlap share nothing', async ({ site }) => {
  test.slow();
  // Each batch of the API's replies goes out last first.
  const held: (() => void)[] = [];
  site.before = () =>
    new Promise<void>(
      (release) =>
        held.push(release) === 1 &&
        setTimeout(
          () =>
            held
              .splice(0)
              .reverse()
              .forEach((each) => each()),
          10,
        ),
    );
  let next = 0;
  const visit = async () => {
    while (next < 1000) {
      const name = next++ % 5 ? `user${next}x` : undefined;
      const page = await site.get('/notes', name ? `session=${name}` : 'theme=dark');
      const names = new Set(((await page.text()) + page.headers.getSetCookie()).match(/user\d+x/g));
      expect([page.status, [...names]]).toEqual(name ? [200, [name]] : [302, []]);
    }
  };
  await Promise.all(Array.from({ length: 25 }, visit));
});

test.describe('in the browser', () => {
  let errors: string[];
  test.beforeEach(async ({ context, page, site }) => {
    errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => /NG0/.test(message.text()) && errors.push(message.text()));
    await context.addCookies([{ name: 'session', value: 'editor', url: site.origin }]);
    await page.addInitScript(() => {
      const seen = ((window as any).seen = new Set());
      const look = () =>
        seen.add(
          [...document.querySelectorAll('#who, nav, h1, #data')]
            .map((each) => each.textContent)
            .join('|'),
        );
      document.addEventListener(
        'readystatechange',
        () => (
          look(),
          new MutationObserver(look).observe(document, {
            subtree: true,
            childList: true,
            characterData: true,
          })
        ),
        { once: true },
      );
    });
  });
  const byBrowser = (site) =>
    site.calls
      .splice(0)
      .filter((call) => call.byBrowser)
      .map(({ method, url }) => `${method} ${url}`);

  test('a header, an httpResource and injectAuthFetch are reused, with no moment of loading', async ({
    page,
    site,
  }) => {
    await page.goto(`${site.origin}/cached`);
    await page.waitForFunction('window.started');
    await page.evaluate('stable');
    await expect(page.locator('#data')).toHaveText('42 in all, "/api/notes?resource of editor."');
    expect(await page.evaluate('fetched')).toBe('/api/notes?by-fetch of editor.');
    await expect.poll(() => site.calls.filter((call) => call.byBrowser).length).toBe(2);
    expect({
      looks: await page.evaluate('seen.size'),
      errors,
      calls: byBrowser(site).sort(),
    }).toEqual({
      looks: 1,
      errors: [],
      calls: ['GET /api/notes?private', 'GET /api/user'],
    });
  });

  for (const path of ['/notes', '/login']) {
    test(`${path} hydrates with no flash, and repeats only "who am I"`, async ({
      context,
      page,
      site,
    }) => {
      if (path === '/login') await context.clearCookies();
      // The second load has a stored record.
      for (let load = 0; load < 2; load++) {
        await page.goto(site.origin + path);
        await page.waitForFunction('window.started');
        await page.evaluate('stable');
        await expect.poll(() => site.calls.some((call) => call.byBrowser)).toBe(true);
        expect([await page.evaluate('seen.size'), errors, byBrowser(site)]).toEqual([
          1,
          [],
          ['GET /api/user'],
        ]);
      }
    });
  }

  for (const [name, who] of [
    ['admin', 'admin'],
    ['', 'signed-out'],
  ]) {
    test(`starts before its user is confirmed, and sends no write if that is ${name || 'nobody'}`, async ({
      page,
      site,
    }) => {
      let answer!: (reply: unknown) => void;
      const answered = new Promise((resolve) => (answer = resolve));
      site.before = ({ url }) =>
        url === '/api/user' && site.calls.at(-1)!.byBrowser ? answered : undefined;
      await page.goto(`${site.origin}/notes`);
      await page.waitForFunction('window.started');
      await page.getByRole('button', { name: 'Save' }).click();
      answer(name ? [200, JSON.stringify({ id: name })] : [401]);
      await expect(page.locator('#who')).toHaveText(who);
      await expect(page.getByRole('heading')).toHaveText(name ? 'Notes' : 'Login');
      expect(byBrowser(site)).not.toContain('POST /api/notes');
    });
  }

  test('a logout during an outage stays a logout after a reload', async ({ page, site }) => {
    await page.goto(`${site.origin}/notes`);
    await page.waitForFunction('window.started');
    site.before = ({ method }) => (method === 'POST' ? [503] : undefined);
    await page.getByRole('button', { name: 'Log out' }).click();
    await expect(page.getByRole('heading')).toHaveText('Login');
    const reply = (await page.goto(`${site.origin}/notes`))!;
    expect([reply.url(), await reply.text()]).toEqual([
      expect.stringContaining('/login?'),
      expect.not.stringContaining('editor'),
    ]);
    await page.waitForFunction('window.started');
    await expect(page.locator('#who')).toHaveText('signed-out');
  });
});
