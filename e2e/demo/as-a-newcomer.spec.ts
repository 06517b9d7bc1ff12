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
  await expect(items(page)).toHaveCount(2);
  await expect(page.getByText('You last saved')).toHaveCount(0);
});

test('a second click on Save is no error, and what is typed during a save stays', async ({
  demo,
  page,
}) => {
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await page.getByLabel('Title').fill('One');
  await demo.click('Save the draft');
  await expect(page.getByLabel('Title')).toHaveValue('');
  await demo.click('Save the draft');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByLabel('Title').fill('Two');
  await page.getByLabel('Title').evaluate((title: HTMLInputElement) => {
    title.form!.requestSubmit();
    Object.assign(title, { value: 'Three' }).dispatchEvent(new Event('input'));
  });
  await expect(page.getByText('You last saved “Two”')).toBeVisible();
  await expect(page.getByLabel('Title')).toHaveValue('Three');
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
  await expect(page.getByTestId('last-sign-out')).toHaveCount(0);
  await demo.click('Take the server down');
  await expect(page.locator('main .notice')).toHaveText('The server has ended your session.');
  await expect(demo.steps(/Signed out/)).toHaveText([/rejected.*nobody is signed in/]);
  await expect(demo.steps(/not restored yet/)).toHaveText([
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
  await expect(page.getByRole('alert').first()).toHaveText('The sign-in was cancelled.');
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
  await Promise.all([page.waitForEvent('load'), demo.click('Reset')]);
  await expect(page.getByRole('button', { name: 'Idle after 20 seconds' })).toBeVisible();
});
