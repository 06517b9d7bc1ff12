import { readFileSync } from 'node:fs';
import {
  expectAccessible,
  expectFieldError,
  expectText,
  heading,
  press,
  submit,
} from '../support/account-pages';
import { signIn } from '../support/generated-app';
import { expect, test } from '../support/harness';
import { printed, serve } from './account-apps';
import { INSTALL_MS, allauth, aspNet, laravel } from './launchers';

test.setTimeout(INSTALL_MS);

const EMAIL = 'viewer+shop@example.com';
const [FIRST, RESET, CHANGED] = ['First-pass-1', 'Reset-pass-2', 'Changed-pass-3'];
const withoutSpaces = (text: string) => text.replace(/\s/g, '');

const BACKENDS = {
  djangoAllauth: {
    start: (servers, origin) => allauth(servers, origin, undefined, ['--whole-account']),
    source: 'allauth_server.py',
    fields: { Username: 'new-viewer' },
  },
  aspNetIdentityCookie: { start: aspNet, source: 'aspnet/Mailer.cs', fields: {} },
  laravelSanctum: {
    start: laravel,
    source: 'laravel/account-routes.php',
    fields: { Name: 'viewer' },
  },
  standard: { start: undefined, source: '', fields: { Username: 'new-viewer' } },
};

for (const [preset, { start, source, fields }] of Object.entries<any>(BACKENDS)) {
  test(`the whole life of an account, under ng add --preset ${preset} --account`, async ({
    browser,
    context,
    page,
    servers,
  }) => {
    const site = await serve(preset as any, servers, start && ((origin) => start(servers, origin)));
    const name = fields.Username ?? EMAIL;
    const check = (on, step: string) => preset === 'djangoAllauth' && expectAccessible(on, step);
    // The mock lives in one browser, and shows its mails in the page.
    const elsewhere = await (start ? browser : context).newPage();
    const mailedLink = async () => {
      if (!start)
        return (await page
          .getByRole('link', { name: /^Mail to/ })
          .last()
          .getAttribute('href'))!;
      const mail = await (await fetch(`${site.backend}/last-mail`)).text();
      return site.origin + /localhost:4200(\/account\/(confirm|reset)\S+)/.exec(mail)![1];
    };
    if (source) {
      const [lines] = /(?<=:\n\n)( {4}.*\n)+/.exec(printed[preset])!;
      expect(withoutSpaces(readFileSync(`e2e/interop/${source}`, 'utf8'))).toContain(
        withoutSpaces(lines),
      );
    }

    await test.step('sign up, with a refused password first', async () => {
      await page.goto(`${site.origin}/notes`);
      await expect(heading(page)).toHaveText('Sign in');
      await check(page, 'login');
      await press(page, 'Sign up');
      await expect(page).toHaveURL(`${site.origin}/account/sign-up?returnUrl=%2Fnotes`);
      await submit(page, { ...fields, 'Email address': EMAIL, Password: 'short' });
      await expectFieldError(page, 'Password', /at least \d characters/);
      await check(page, 'sign-up');
      await submit(page, { Password: FIRST });
      await expectText(page, preset === 'laravelSanctum' ? `Notes of ${EMAIL}` : 'Check your mail');
    });

    await test.step('confirm the address in another browser', async () => {
      const link = await mailedLink();
      await elsewhere.goto(link);
      if (preset === 'laravelSanctum') {
        await press(elsewhere, 'Sign in');
        await signIn(elsewhere, name, FIRST);
      }
      await expectText(elsewhere, 'Your address is confirmed');
      await expect(elsewhere).toHaveURL(`${site.origin}/account/confirm-email`);
      await elsewhere.reload();
      await expectText(elsewhere, 'Your address is confirmed');
      await check(elsewhere, 'confirmed');
      await elsewhere.goto(link.slice(0, -9));
      await expectText(elsewhere, 'This link is spent, cut off or too old');
    });

    await test.step('sign in, and forget the password', async () => {
      if (preset !== 'laravelSanctum') {
        await press(page, 'Sign in to your account');
        await expect(heading(page)).toHaveText('Sign in');
        await signIn(page, name, FIRST);
      }
      await press(page, 'Sign out');
      await press(page, 'Forgot your password?');
      await expect(heading(page)).toHaveText('Forgot your password?');
      await check(page, 'forgot');
      await submit(page, { 'Email address': EMAIL });
      await expectText(page, 'we have mailed it a link');
    });

    await test.step('reset it, once', async () => {
      const link = await mailedLink();
      await elsewhere.goto(link);
      await submit(elsewhere, { 'New password': 'short' });
      await expectFieldError(elsewhere, 'New password', /at least \d characters/);
      await check(elsewhere, 'reset');
      await submit(elsewhere, { 'New password': RESET });
      await expectText(elsewhere, 'Your password is changed');
      await expect(elsewhere).toHaveURL(`${site.origin}/account/reset-password`);
      await elsewhere.goto(link);
      await submit(elsewhere, { 'New password': CHANGED });
      await expect(elsewhere.getByRole('link', { name: 'Get a new link' })).toBeVisible();
    });

    await test.step('change it, and stay signed in', async () => {
      await page.goto(`${site.origin}/account/change-password`);
      await signIn(page, name, RESET);
      await submit(page, { 'Current password': FIRST, 'New password': CHANGED });
      await expectFieldError(page, 'Current password', /password/);
      await check(page, 'change');
      await submit(page, { 'Current password': RESET });
      await expectText(page, 'Your password is changed');
      // Each load asks "who am I". With tokens, the clock has the load renew them.
      await page.clock.setSystemTime(Date.now() + (start ? 0 : 3_600_000));
      await page.goto(`${site.origin}/notes`);
      await expect(heading(page)).toHaveText(`Notes of ${EMAIL}`);
    });
    await elsewhere.close();
  });
}

test.describe('Laravel', () => {
  test("signs in where Fortify's field is username", async ({ page, servers }) => {
    const site = await serve('laravelSanctum', servers, (origin) =>
      laravel(servers, origin, ['--by-username']),
    );
    await page.goto(`${site.origin}/notes`);
    await signIn(page, 'editor');
    await expect(heading(page)).toHaveText('Notes of editor');
  });

  test('lets the next user in after one who is not verified', async ({ page, servers }) => {
    const site = await serve('laravelSanctum', servers, (origin) =>
      laravel(servers, origin, ['--only-verified']),
    );
    await page.goto(`${site.origin}/account/sign-up`);
    await submit(page, { Name: 'viewer', 'Email address': EMAIL, Password: FIRST });
    await expectText(page, 'Your account is ready');
    await page.goto(`${site.origin}/notes`);
    await signIn(page, EMAIL, FIRST);
    await expect(page.getByRole('alert')).toHaveText('Your email address is not verified.');
    await signIn(page, 'editor');
    await expect(heading(page)).toHaveText('Notes of editor');
  });

  test('holds a request at a 423, through a cancel and a wrong password', async ({
    page,
    servers,
  }) => {
    const site = await serve('laravelSanctum', servers, (origin) =>
      laravel(servers, origin, ['--step-up']),
    );
    await page.goto(`${site.origin}/notes`);
    await signIn(page, 'editor');
    await press(page, 'Load');
    await expect(page.getByLabel('Password', { exact: true })).toBeFocused();
    await page.keyboard.press('Escape');
    await expect(page.locator('output')).toHaveText('423');
    await expect(page.getByRole('button', { name: 'Load' })).toBeFocused();
    await press(page, 'Load');
    await submit(page, { Password: 'wrong' });
    await expect(page.getByRole('alert')).toHaveText('The provided password was incorrect.');
    await submit(page, { Password: 'editor' });
    await expect(page.locator('output')).toHaveText('loaded');
  });
});
