import { Demo, expect, test } from './demo';

const items = (page) => page.locator('.items li');

test('a draft needs a title, is saved once, wraps, and can be read after a reload and in another tab', async ({
  demo,
  page,
  context,
}) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await page.getByLabel('Title').fill('   ');
  await demo.click('Save the draft');
  await expect(page.getByRole('alert')).toHaveText('Give the draft a title.');
  await page.getByLabel('Title').fill('x'.repeat(90));
  await page.getByLabel('Text', { exact: true }).fill('Its text');
  await page.getByRole('button', { name: 'Save the draft' }).dblclick();
  await expect(page.getByText('You last saved')).toBeVisible();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(390);

  const other = await context.newPage();
  await other.goto(page.url());
  await expect(items(other)).toHaveText([/./, /./, /x{90}\s+Its text/]);
  await demo.click('Sign out');
  await demo.signIn('admin');
  await demo.visit('Drafts');
  await expect(items(page)).toHaveCount(3);
  await expect(page.getByText('You last saved')).toHaveCount(0);
});

test('a double click signs up and changes a password once, and Reset undoes it all', async ({
  demo,
  page,
}) => {
  const posts: string[] = [];
  page.on(
    'request',
    (sent) => /sign_up|change_password/.test(sent.url()) && posts.push(sent.url()),
  );
  await page.evaluate("location.hash = '/sign-up'");
  await expect(demo.heading()).toHaveText('Create an account');
  await page.getByLabel('Username').fill('author');
  await page.getByLabel('Password').fill('one');
  await page.getByRole('button', { name: 'Sign up' }).dblclick();
  await demo.click('Sign out');

  await demo.signIn('admin');
  await page.getByText('Change your password').click();
  await page.getByLabel('Current', { exact: true }).fill('admin');
  await page.getByLabel('New', { exact: true }).fill('two');
  await page.getByRole('button', { name: 'Change', exact: true }).dblclick();
  await expect(page.locator('app-change-password')).toContainText('still signed in');
  await demo.visit('Admin');
  await expect(items(page)).toHaveText(['admin', 'editor', 'viewer', 'author']);
  expect(posts.length).toBe(2);

  await demo.click('Reset');
  await expect(demo.outcome()).toContainText('as they were at first');
  await demo.visit('Admin');
  await demo.submit('admin');
  await expect(items(page)).toHaveCount(3);
});

test('the keyboard reaches each backend, other tabs follow a switch, and the screen says what it lacks', async ({
  demo,
  page,
  context,
}) => {
  const other = new Demo(await context.newPage());
  await other.page.goto(page.url());
  await expect(other.heading()).toBeVisible();
  const list = page.getByLabel('Backend', { exact: true });
  await list.focus();
  for (let presses = 0; presses < 2; presses++) await page.keyboard.press('ArrowDown');
  await expect(list).toHaveValue('refresh-cookie');
  await expect(list).toBeFocused();

  await demo.useBackend('single-session');
  await expect(other.page.getByTestId('oddities')).toContainText(
    /no roles.*no logout.*makes an account/,
  );
  await expect(page.getByRole('navigation').getByRole('link')).toHaveText(['Home', 'Profile']);
  await expect(page.getByText('Give me the roles of')).toHaveCount(0);
});

test('an outage at start-up and a later revocation each get a true row, and a true notice', async ({
  demo,
  page,
}) => {
  await demo.useBackend('cookie-session');
  await demo.signIn('editor');
  await demo.click('Revoke');
  await demo.click('Take the server down');
  await expect(demo.outcome()).toContainText('The server is down');
  await page.reload();
  await expect(page.locator('main .notice')).toContainText('The server is down');
  await demo.click('Take the server down');
  await expect(page.locator('main .notice')).toHaveText('The server has ended your session.');
  await expect(demo.steps(/Signed out/)).toHaveText([
    /rejected.*nobody is signed in/,
    /could not be asked whose the cookie is/,
  ]);
  await expect(demo.steps(/token/)).toHaveCount(0);
});

test('the provider\'s button honours "remember me", and its cancel gives way to a later error', async ({
  demo,
  page,
  context,
}) => {
  await demo.visit('Profile');
  await demo.click('Use the mock provider');
  await demo.click('Cancel');
  await expect(page.getByRole('alert')).toHaveText('The sign-in was cancelled.');
  await demo.submit('editor', 'wrong');
  await expect(page.getByRole('alert')).toHaveText(['Wrong username or password.']);
  await page.getByLabel('Remember me').uncheck();
  await demo.click('Use the mock provider');
  await demo.click('Continue as editor');
  await expect(demo.heading()).toHaveText('Profile');
  expect(await context.cookies()).toMatchObject([{ value: 'live', expires: -1 }]);
});

test('the lab shortens the idle time', async ({ demo, page }) => {
  await page.clock.install();
  await Promise.all([page.waitForEvent('load'), demo.click('Idle after 20 seconds')]);
  await demo.signIn('editor');
  await page.clock.fastForward(21_000);
  await expect(page.getByRole('dialog')).toContainText('a time without activity');
});
