import { heading } from '../support/account-pages';
import { GeneratedApp, addNotesPage, signIn } from '../support/generated-app';
import { expect, test } from '../support/harness';
import { CONFIG } from '../support/new-app';

const OLD_CODE = ['access_token', 'token_expires_at', 'refresh_token']
  .map((key) => `localStorage.getItem('${key}');`)
  .join('');
const ROUTES = `{ path: 'draft', canActivate: [guard], loadComponent: () => import('./notes') },
  { path: 'logout', canActivate: [() => inject(AuthService).logout().then(() => false)], children: [] },`;
const IMPORTS =
  "import { inject } from '@angular/core';\nimport { AuthService } from 'ngx-bearer';";

for (const [preset, backend] of [
  ['standard', 'refresh-token'],
  ['cookieSession', 'cookie-session'],
]) {
  test.describe(`an ordinary day under ng add --preset ${preset}`, () => {
    test.describe.configure({ mode: 'default' });
    const built = GeneratedApp.lazy(
      `day-${preset}`,
      async (app) => {
        await app.add({ preset });
        addNotesPage(app, ROUTES, IMPORTS);
        const [advice] = /withLegacySession\(.*\)/.exec(app.log()) ?? [];
        if (!advice) return;
        app.edit(
          CONFIG,
          (text) =>
            `import { withLegacySession } from 'ngx-bearer';\n${text.replace('withDevtools()', `$&, ${advice}`)}`,
        );
      },
      {},
      { '/src/app/old-code.ts': OLD_CODE },
    );
    let api;
    let origin: string;
    const press = (page, name: string) => page.getByRole('button', { name }).click();

    test.beforeEach(async ({ servers }) => {
      const site = await (await built()).serve(servers);
      api = await servers.backend(backend);
      site.backend = new URL(api.apiUrl).origin;
      ({ origin } = site);
    });

    async function openAsEditor(page) {
      await page.goto(`${origin}/notes`);
      await signIn(page, 'editor');
      await expect(heading(page)).toHaveText('Notes of editor');
      await page.evaluate('window.isEditors = true');
    }

    async function expectAdminInNewDocument(page) {
      await expect(heading(page)).toHaveText('Notes of admin');
      expect(await page.evaluate('window.isEditors')).toBeUndefined();
    }

    for (const [what, setDown] of Object.entries({
      'no network': (context, isDown) => context.setOffline(isDown),
      'a network that reaches nothing': (context, isDown) =>
        isDown ? context.route('**', (route) => route.abort()) : context.unrouteAll(),
    })) {
      test(`a logout with ${what} shows the login page, and the next user gets a new document`, async ({
        context,
        page,
      }) => {
        await openAsEditor(page);
        await setDown(context, true);
        await press(page, 'Sign out');
        await expect(heading(page)).toHaveText('Sign in');
        await setDown(context, false);
        await signIn(page, 'admin');
        await expectAdminInNewDocument(page);
      });
    }

    test('a switch of account with a slow login arrives in both tabs', async ({
      context,
      page,
    }) => {
      await openAsEditor(page);
      const other = await context.newPage();
      await other.goto(`${origin}/notes`);
      await expect(heading(other)).toHaveText('Notes of editor');
      await api.server.setLatency(300);
      await press(page, 'Switch to admin');
      await expectAdminInNewDocument(page);
      await expect(heading(other)).toHaveText('Notes of admin');
    });

    test('a route whose guard logs out leads to the login page', async ({ page }) => {
      await openAsEditor(page);
      await page.getByRole('link', { name: 'Leave' }).click();
      await expect(heading(page)).toHaveText('Sign in');
      await expect(page).toHaveURL(`${origin}/login`);
    });

    test("Back gives a user their own state, and not the last user's", async ({ page }) => {
      await openAsEditor(page);
      await page.getByRole('link', { name: 'Open a draft' }).click();
      await expect(page.locator('#state')).toHaveText('A draft of editor');
      await page.reload();
      await expect(page.locator('#state')).toHaveText('A draft of editor');
      await page.getByRole('link', { name: 'All notes' }).click();
      await expect(page).toHaveURL(`${origin}/notes`);
      await press(page, 'Sign out');
      await signIn(page, 'admin');
      await expect(heading(page)).toHaveText('Notes of admin');
      await page.goBack();
      await expect(page).toHaveURL(`${origin}/draft`);
      await expect(heading(page)).toHaveText('Notes of admin');
      await expect(page.locator('#state')).toBeEmpty();
    });

    test('the login page stays busy while the next page loads', async ({ page }) => {
      await page.goto(`${origin}/login`);
      await expect(heading(page)).toHaveText('Sign in');
      const chunk = new Promise<any>((hold) => page.route('**/chunk-*.js', hold, { times: 1 }));
      await signIn(page, 'editor');
      await expect(page.getByText('Signing you in')).toBeVisible();
      await expect(page.getByLabel('Password', { exact: true })).toHaveCount(0);
      await (await chunk).continue();
      await expect(heading(page)).toHaveText('Notes of editor');
    });

    if (preset !== 'standard') return;
    test("the printed line keeps an old app's user signed in, past a renewal", async ({
      page,
      request,
    }) => {
      const data = { username: 'editor', password: 'editor' };
      const tokens = await (await request.post(`${api.apiUrl}/auth/login`, { data })).json();
      await api.server.expire();
      await page.addInitScript((old) => Object.assign(localStorage, old), {
        ...tokens,
        token_expires_at: Date.now(),
      });
      await page.goto(`${origin}/notes`);
      await press(page, 'Load');
      await expect(page.locator('output')).toHaveText('loaded');
      expect(await api.count('refresh', 'ok')).toBe(1);
    });
  });
}
