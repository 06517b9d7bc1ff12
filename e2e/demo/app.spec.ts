import { expect, test } from './demo';

test("the login form validates, and shows the server's message", async ({ demo, page }) => {
  await page.getByRole('link', { name: 'Sign in' }).click();
  await demo.click('Sign in');
  await expect(page.getByRole('alert')).toHaveText([
    'Enter your username.',
    'Enter your password.',
  ]);
  await demo.submit('admin', 'wrong');
  await expect(page.getByRole('alert')).toHaveText('Wrong username or password.');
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

test('a new user signs up, changes the password and stays signed in', async ({ demo, page }) => {
  await demo.visit('Profile');
  await page.getByRole('link', { name: 'Create an account' }).click();
  await expect(demo.heading()).toHaveText('Create an account');
  await page.getByLabel('Username').fill('author');
  await page.getByLabel('Password').fill('one');
  await demo.click('Sign up');
  await expect(demo.heading()).toHaveText('Profile');

  await page.getByText('Change your password').click();
  for (const [current, outcome] of [
    ['typo', 'The current password is wrong.'],
    ['one', 'still signed in'],
  ]) {
    await page.getByLabel('Current', { exact: true }).fill(current);
    await page.getByLabel('New', { exact: true }).fill('two');
    await demo.click('Change');
    await expect(page.locator('app-change-password')).toContainText(outcome);
  }
  await demo.click('Send 20 at once');
  await expect(demo.outcome()).toHaveText('20 of 20 requests succeeded.');
});
