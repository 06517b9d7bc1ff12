import { expect, test } from '../support/harness';

for (const build of ['zoneless-fetch', 'zone-xhr']) {
  test.describe(`server rendering, ${build}`, () => {
    let origin: string;
    let api;
    test.beforeEach(async ({ servers }) => {
      api = await servers.backend('access-token');
      origin = await servers.launch(process.execPath, [`tmp/ssr-${build}/server/server.mjs`], {
        API_URL: api.apiUrl,
      });
    });

    test('hydrates a public page', async ({ page }) => {
      const errors: unknown[] = [];
      page.on('pageerror', (error) => errors.push(error));
      page.on('console', (message) => errors.push(message.text()));
      expect(await (await page.goto(origin))!.text()).toContain('3 items');
      await expect(page.locator('#status')).toHaveText('signed-out');
      await expect(page.locator('#stable')).toHaveText('true');
      expect([errors, await api.count('api')]).toEqual([[], 1]);
    });

    for (const path of ['/client', '/activate', '/match']) {
      test(`keeps ${path} for a signed-in user, who never sees the login`, async ({ page }) => {
        const target = `${origin}${path}?tab=2`;
        await page.goto(target);
        await expect(page).toHaveURL(/\/login\?returnUrl=/);
        await page.getByRole('button', { name: 'Sign in' }).click();
        await expect(page).toHaveURL(target);

        const visited = new Set<string>();
        page.on('framenavigated', (frame) => visited.add(frame.url()));
        const response = (await page.reload())!;
        expect(response.status()).toBe(200);
        expect(await response.text()).not.toMatch(/<h1|notes/);
        await expect(page.getByText('2 notes')).toBeVisible();
        await expect(page.locator('#stable')).toHaveText('true');
        expect([...visited]).toEqual([target]);
      });
    }

    test("closes a page at another tab's logout, before its template misses the user", async ({
      context,
      page,
    }) => {
      await page.goto(`${origin}/activate`);
      await page.getByRole('button', { name: 'Sign in' }).click();
      await expect(page.getByText('2 notes')).toBeVisible();
      const errors: string[] = [];
      page.on('console', (message) => errors.push(message.text()));
      const other = await context.newPage();
      await other.goto(`${origin}/activate`);
      await expect(other.getByText('2 notes')).toBeVisible();
      await other.getByRole('button', { name: 'Log out' }).click();
      await expect(page.getByRole('heading')).toHaveText('Login');
      expect(errors).toEqual([]);
    });

    test('puts no token or private reply in the HTML, and shares no session between requests', async ({
      request,
    }) => {
      const data = { userAccount: 'editor', userPassword: 'editor' };
      const { token } = await (
        await request.post(`${origin}/api/login`, { data, headers: { language: 'en' } })
      ).json();
      const [own, other] = await Promise.all(
        [{ 'x-token': token }, {}].map(async (headers) =>
          (await request.get(`${origin}/activate`, { headers })).text(),
        ),
      );
      expect(own).toContain('2 notes');
      expect(own).not.toMatch(/eyJ|Renew the domain|userAccount/);
      expect(other).not.toContain('notes');
    });
  });
}
