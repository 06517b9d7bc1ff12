import axe from 'axe-core';
import { BACKENDS } from '../../src/backend/create-backend';
import { Demo, expect, test } from './demo';

test('a short lifetime shows the token being renewed', async ({ demo, page }) => {
  await demo.signIn('editor');
  await expect(page.getByTestId('token-life')).toHaveText(/^(29|30) min/);
  await expect(page.getByText('renews here')).toBeVisible();
  await page.getByText('Decoded claims').click();
  await expect(page.getByText('"iss": "ngx-bearer-mock"')).toBeVisible();
  await page.getByLabel('Token lifetime').selectOption('5 seconds');
  await expect(page.getByTestId('token-life')).toHaveText(/^[1-5] s left/);
  await expect.poll(() => demo.steps(/refreshed/).count()).toBeGreaterThanOrEqual(2);
  await expect(demo.heading()).toHaveText('Profile');
});

test('after "Expire", one refresh serves twenty requests', async ({ demo, page }) => {
  await demo.useBackend('refresh-token');
  await demo.signIn('editor');
  await demo.click('Expire');
  await expect(demo.outcome()).toContainText('has expired the token');
  await demo.click('Send 20 at once');
  await expect(demo.outcome()).toHaveText('20 of 20 requests succeeded.');
  await expect(demo.steps(/refused\s*replayed\s*done/)).toHaveCount(20);
  await expect(demo.steps(/refreshed/)).toHaveCount(1);
  await demo.click('Clear');
  await expect(page.getByText('Nothing yet.')).toBeVisible();
});

test('after sleep, requests are held for the refresh', async ({ demo, page }) => {
  await demo.useBackend('refresh-token');
  await demo.signIn('editor');
  await page.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 3_600_000;
  });
  await demo.click('Send 20 at once');
  await expect(demo.steps(/held\s*sent\s*done/)).toHaveCount(20);
});

test('"Revoke" ends the session at the next request', async ({ demo, page }) => {
  await demo.signIn('editor');
  await demo.click('Revoke');
  await expect(demo.outcome()).toContainText('has revoked');
  await demo.click('Reload');
  await expect(page.getByRole('dialog')).toContainText('Your session has ended');
});

test('the devtools say why a guard refused, and why the session ended before a reload', async ({
  demo,
  page,
}) => {
  await demo.useBackend('refresh-token');
  await demo.signIn('viewer');
  await page.evaluate("location.hash = '/admin'");
  await expect(demo.steps(/Guard refused \/admin.*the user has: viewer/)).toHaveCount(1);
  await demo.click('Revoke');
  await expect(demo.outcome()).toContainText('has revoked');
  await demo.click('Refresh now');
  await expect(demo.steps(/Signed out: rejected/)).toHaveCount(1);
  await page.screenshot({ path: test.info().outputPath('devtools.png'), fullPage: true });
  await page.reload();
  await expect(page.getByTestId('last-sign-out')).toContainText(
    'The refresh was refused (HTTP 401',
  );
});

test('an outage fails requests and keeps the session', async ({ demo, page }) => {
  await demo.signIn('editor');
  await demo.click('Take the server down');
  await expect(page.getByRole('button', { pressed: true })).toHaveText('Take the server down');
  await demo.click('Reload');
  await expect(page.getByRole('alert')).toHaveText('This could not be loaded.');
  await demo.click('Take the server down');
  await expect(demo.outcome()).toHaveText('The server is back.');
  await demo.click('Reload');
  await expect(page.getByText('Renew the domain', { exact: true })).toBeVisible();
});

for (const backend of ['standard', 'cookie-session']) {
  test(`${backend}: a firewall's page is doubted, and the devtools say why`, async ({ demo }) => {
    await demo.useBackend(backend);
    await demo.signIn('editor');
    await demo.click('Block one refresh');
    await expect(demo.outcome()).toContainText('the second try worked');
    await expect(demo.steps(/failed 403.*as a firewall would send/)).toHaveCount(1);
  });
}

test('a store that is down shows in the devtools, and loses nothing', async ({ demo, page }) => {
  await demo.useBackend('refresh-token');
  await demo.signIn('editor');
  await demo.click('Break the store');
  await expect(demo.steps(/The store is down.*in memory/)).toHaveCount(1);
  await expect(demo.steps(/The store is back/)).toHaveCount(1);
  await page.screenshot({ path: test.info().outputPath('store.png') });
  await page.reload();
  await demo.click('Refresh now');
  await expect(demo.steps(/refreshed/)).toHaveCount(1);
});

for (const backend of ['standard', 'refresh-cookie', 'cookie-session']) {
  test(`${backend}: the mock provider cancels, and signs in`, async ({ demo, page }) => {
    await demo.useBackend(backend);
    await demo.visit('Drafts');
    await demo.click('Use the mock provider');
    await expect(demo.heading()).toHaveText('Mock provider');
    await page.screenshot({ path: test.info().outputPath('provider.png') });
    await demo.click('Cancel');
    await expect(page.getByRole('alert').first()).toHaveText('The sign-in was cancelled.');
    await page.screenshot({ path: test.info().outputPath('cancelled.png') });
    await demo.click('Use the mock provider');
    await demo.click('Continue as editor');
    await expect(demo.heading()).toHaveText('Drafts');
    await expect(page).toHaveURL(/\/some\/where\/#\/editor$/);
    await page.reload();
    await expect(page.getByText('How a refresh works', { exact: true })).toBeVisible();
    await page.screenshot({ path: test.info().outputPath('signed-in.png') });
  });
}

test('the idle countdown runs, and activity starts it again', async ({ demo, page }) => {
  await page.clock.install();
  await demo.useBackend('cookie');
  await demo.signIn('editor');
  await page.clock.fastForward('30:00');
  await expect(page.getByRole('timer')).toHaveText(/^1:(30|29):/);
  await page.keyboard.press('Shift');
  await expect(page.getByRole('timer')).toHaveText(/^(2:00|1:59):/);
});

test('losing a role leaves its page', async ({ demo, page }) => {
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await demo.click('the viewer');
  await expect(demo.heading()).toHaveText('Forbidden');
  await expect(demo.outcome()).toHaveText('Your roles are now: viewer.');
  await demo.click('the admin');
  await expect(page.locator('.lead')).toContainText('Your roles have changed');
  await demo.click('Sign out');
  await expect(demo.outcome()).toHaveText('');
});

for (const backend of ['refresh-token', 'refresh-cookie']) {
  test(`another tab shares the ${backend} session, and the timeline says which refreshed`, async ({
    demo,
    page,
    context,
  }) => {
    await demo.useBackend(backend);
    await demo.signIn('editor');
    const [opened] = await Promise.all([
      context.waitForEvent('page'),
      demo.click('Open another tab'),
    ]);
    const other = new Demo(opened);
    await expect(opened.getByText('Renew the domain', { exact: true })).toBeVisible();
    await other.click('Expire');
    await expect(other.outcome()).toContainText('has expired the token');
    await other.click('Reload');
    await expect(opened.getByTestId('last-refresh')).toContainText('made by this tab');
    await expect(page.getByTestId('last-refresh')).toContainText(/made by tab \w+/);
    await demo.click('Sign out');
    await expect(other.heading()).toHaveText('Sign in');
  });
}

test('every backend signs in, and shows its contract and the wire', async ({ demo, page }) => {
  for (const name of Object.keys(BACKENDS).reverse()) {
    await demo.useBackend(name);
    await demo.signIn('editor');
    await expect(page.getByTestId('contract')).toContainText(
      /Partial<AuthContract> = {|provideAuth\(/,
    );
    await expect(page.getByTestId('exchange')).toContainText(/GET api\/notes[^]*HTTP 200/);
  }
});

test("the lab follows another tab's outage, and offers only what the backend has", async ({
  demo,
  page,
  context,
}) => {
  const other = new Demo(await context.newPage());
  await other.page.goto(page.url());
  await demo.click('Take the server down');
  await expect(demo.outcome()).toContainText('The server is down');
  await expect(other.page.getByRole('button', { pressed: true })).toBeVisible();
  await other.click('Take the server down');
  await expect(demo.outcome()).toHaveText('');
  await other.page.close();

  await demo.useBackend('cookie-session');
  await expect(page.getByLabel('Token lifetime')).toHaveCount(0);
  await demo.useBackend('raw');
  await demo.signIn('editor');
  await expect(page.getByText('This token can’t be renewed.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Refresh now' })).toHaveCount(0);
});

test('the wire view masks a password', async ({ demo, page }) => {
  await demo.visit('Profile');
  await demo.submit('admin', 'se"c&ret');
  await expect(page.getByTestId('exchange')).toContainText('{"username":"admin","password":"•••"}');
});

test('the keyboard alone signs in and works the lab', async ({ demo, page }) => {
  const tabTo = async (text: string) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press('Tab');
      if (
        await page.evaluate(
          (wanted) =>
            document.activeElement!.matches('a, button') &&
            document.activeElement!.textContent!.trim() === wanted,
          text,
        )
      )
        break;
    }
    await page.keyboard.press('Enter');
  };
  await tabTo('Profile');
  await expect(demo.heading()).toHaveText('Sign in');
  await tabTo('viewer');
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  await expect(demo.heading()).toHaveText('Profile');
  await tabTo('Send 20 at once');
  await expect(demo.outcome()).toHaveText('20 of 20 requests succeeded.');
});

for (const colorScheme of ['light', 'dark'] as const) {
  for (const width of [360, 1280]) {
    test(`no axe violation and no overflow: ${colorScheme}, ${width} px`, async ({
      demo,
      page,
    }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await demo.useBackend('blacklist');
      await page.evaluate(axe.source);
      const check = async (name: string) => {
        await page.screenshot({ path: test.info().outputPath(`${name}.png`), fullPage: true });
        const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
        expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
          width,
        );
      };
      await demo.visit('Profile');
      await demo.submit('admin', 'wrong');
      await expect(page.getByRole('alert')).toHaveText(/\S/);
      await check('login');
      await demo.signIn('admin');
      for (const summary of await page.locator('summary').all()) await summary.click();
      await check('profile');
    });
  }
}
