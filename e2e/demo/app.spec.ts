import { expect, test } from './demo';

test("the login form validates, and shows the server's message", async ({ demo, page }) => {
  await page.getByRole('link', { name: 'Sign in' }).click();
  await demo.click('Sign in');
  await expect(page.getByText('Fill this in.')).toHaveCount(2);
  await demo.submit('admin', 'wrong');
  await expect(page.getByRole('alert')).toHaveText('Wrong username or password.');
  await page.getByLabel('Username').press('x');
  await expect(page.getByRole('alert')).toHaveText('');
  await demo.click('admin');
  await demo.click('Sign in');
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible();
});

test('an admin goes on to the page asked for, keeps it on reload, and signs out', async ({
  demo,
  page,
}) => {
  await demo.visit('Admin');
  await demo.submit('admin');
  await expect(page.locator('.items li')).toHaveText(['admin', 'editor', 'viewer']);
  await page.reload();
  await expect(demo.heading()).toHaveText('Admin');
  await demo.click('Sign out');
  await expect(page).toHaveURL(/#\/login$/);
});

test("an editor is turned away from the admin area, and its code isn't fetched", async ({
  demo,
  page,
}) => {
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await expect(page.getByText('You may publish your own drafts.')).toBeVisible();
  const scripts: string[] = [];
  page.on('request', (request) => request.url().endsWith('.js') && scripts.push(request.url()));
  await demo.visit('Admin');
  await expect(demo.heading()).toHaveText('Forbidden');
  expect(scripts).toEqual([]);

  await expect(page.locator('.lead')).toContainText('You are signed in');
  await demo.click('Sign out');
  await expect(page.locator('.lead')).toContainText('You are signed out');
  await demo.visit('Admin');
  await demo.submit('admin');
  await expect(demo.heading()).toHaveText('Admin');
  expect(scripts.length).toBe(1);
});

test('without "remember me", the session is marked to end with the browser', async ({
  demo,
  page,
  context,
}) => {
  await demo.visit('Profile');
  await page.getByLabel('Remember me').uncheck();
  await demo.submit('viewer');
  await expect(demo.heading()).toHaveText('Profile');
  expect(await context.cookies()).toMatchObject([{ value: 'live', expires: -1 }]);
});

test('the demo works after a hard reload', async ({ demo, page, context }) => {
  await demo.signIn('viewer');
  const browser = await context.newCDPSession(page);
  await Promise.all([
    page.waitForEvent('load'),
    browser.send('Page.reload', { ignoreCache: true }),
  ]);
  await expect(page.getByText('Renew the domain', { exact: true })).toBeVisible();
});

test('the demo works after the browser has stopped its service worker', async ({
  demo,
  page,
  context,
}) => {
  await demo.signIn('viewer');
  const browser = await context.newCDPSession(page);
  await browser.send('ServiceWorker.enable');
  await browser.send('ServiceWorker.stopAllWorkers');
  await demo.click('Send 20 at once');
  await expect(demo.outcome()).toHaveText('20 of 20 requests succeeded.');
});

test('the forbidden page stays true after a reload, and on a backend without roles', async ({
  demo,
  page,
}) => {
  await demo.signIn('viewer');
  await demo.visit('Admin');
  await expect(demo.heading()).toHaveText('Forbidden');
  await page.reload();
  await expect(page.locator('.lead')).toContainText('a role that you do not have');
  await demo.useBackend('redis');
  await demo.signIn('admin');
  await page.evaluate("location.hash = '/admin'");
  await expect(page.locator('.lead')).toContainText('this backend has none');
});

test('the heading has the focus after a sign-in, Back and a sign-out, under the countdown', async ({
  demo,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 600 });
  await demo.signIn('viewer');
  await expect(page.getByRole('heading', { name: 'Profile' })).toBeFocused();
  await expect(page.getByRole('timer')).toBeInViewport();
  await demo.visit('Home');
  await expect(page.getByRole('heading', { name: 'Sign-in that holds' })).toBeFocused();
  await page.goBack();
  await expect(page.getByRole('heading', { name: 'Profile' })).toBeFocused();
  await demo.visit('Home');
  await demo.click('Sign out');
  await expect(page.getByRole('heading', { name: 'Sign-in that holds' })).toBeFocused();
});
