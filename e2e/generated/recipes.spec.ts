import { heading } from '../support/account-pages';
import { GeneratedApp, addNotesPage, sampleOf, signIn } from '../support/generated-app';
import { expect, test } from '../support/harness';
import { CONFIG } from '../support/new-app';

test.describe("the manual's recipes, under ng add --preset cookieMode", () => {
  test.describe.configure({ mode: 'default' });
  const built = GeneratedApp.lazy('recipes', async (app) => {
    await app.add({ preset: 'cookieMode' });
    app.edit('/src/app/ask.ts', () => sampleOf('session-kinds', 'askForSession'));
    app.edit('/src/app/fresh.ts', () => sampleOf('existing-app', 'freshUser'));
    app.edit('/src/app/guests.ts', () => sampleOf('existing-app', 'sendGuestsToLogin'));
    addNotesPage(
      app,
      `{ path: 'public', loadComponent: () => import('./notes') },
      { path: 'settings', canActivate: [guard], resolve: { isFresh: freshUser }, loadComponent: () => import('./notes') },`,
      "import { freshUser } from './fresh';",
    );
    app.edit(
      CONFIG,
      (text) =>
        "import { askForSession } from './ask';\nimport { sendGuestsToLogin } from './guests';\n" +
        text
          .replace('providers: [', '$&askForSession,')
          .replace('[authInterceptor]', '[sendGuestsToLogin, authInterceptor]')
          .replace("apiUrl: '/api',", "$& paths: { profile: '/auth/me' }, timeoutMs: 100_000,"),
    );
  });
  let api;
  let origin: string;

  test.beforeEach(async ({ servers }) => {
    const site = await (await built()).serve(servers);
    api = await servers.backend('refresh-cookie');
    site.backend = new URL(api.apiUrl).origin;
    ({ origin } = site);
  });

  test('askForSession holds no page up while the API hangs', async ({ page }) => {
    await api.server.setOutage('hang');
    await page.goto(`${origin}/public`);
    await expect(heading(page)).toContainText('Notes of');
  });

  test('askForSession finds a cookie that was set outside the app', async ({ page }) => {
    await page.request.post(`${origin}/api/auth/login`, {
      data: { username: 'editor', password: 'editor' },
    });
    await page.goto(`${origin}/notes`);
    await expect(heading(page)).toHaveText('Notes of editor');
  });

  test('freshUser opens its page during an outage', async ({ page }) => {
    await page.goto(`${origin}/settings`);
    await expect(heading(page)).toHaveText('Sign in');
    let profiles = 0;
    await page.route('**/auth/me*', (route) =>
      profiles++ ? route.fulfill({ status: 503 }) : route.continue(),
    );
    await signIn(page, 'editor');
    await expect(heading(page)).toHaveText('Notes of editor');
    expect(profiles).toBe(2);
  });

  test("sendGuestsToLogin leads from a public page's button to the login, and back", async ({
    page,
  }) => {
    await page.goto(`${origin}/public`);
    await page.getByRole('button', { name: 'Load' }).click();
    await expect(page).toHaveURL(`${origin}/login?returnUrl=%2Fpublic`);
    await signIn(page, 'editor');
    await expect(page).toHaveURL(`${origin}/public`);
  });
});
