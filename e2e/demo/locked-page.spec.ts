import axe from 'axe-core';
import { expect, test } from './demo';

async function lockDraft(demo) {
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await demo.page.getByLabel('Title').fill('Half a thought');
  await demo.click('Revoke');
  await expect(demo.outcome()).toContainText('has revoked');
  await demo.page.getByLabel('Title').press('Enter');
  await expect(demo.page.getByRole('dialog')).toBeVisible();
}

for (const backend of ['standard', 'refresh-cookie']) {
  test(`by keyboard, a draft and its focus outlive the ${backend} session`, async ({
    demo,
    page,
  }) => {
    await demo.useBackend(backend);
    await lockDraft(demo);
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Escape');
    await expect(page.getByLabel('Username')).toBeFocused();
    await page.keyboard.type('editor');
    await page.keyboard.press('Tab');
    await page.keyboard.type('edito\n');
    await expect(page.getByRole('alert')).toHaveText('Wrong username or password.');
    await page.keyboard.type('r\n');

    await expect(page.getByLabel('Title')).toBeFocused();
    await expect(page.locator('.items li').filter({ hasText: 'Half a thought' })).toHaveCount(1);
  });
}

test('the draft outlives a link, Back and a reload, and goes with a sign-out', async ({
  demo,
  page,
}) => {
  await lockDraft(demo);
  await expect(demo.steps(/POST.*drafts\s*sent\s*refused\s*held/)).toHaveCount(1);
  await demo.visit('Home');
  await expect(demo.heading()).toHaveText('Sign-in that holds');
  await page.goBack();
  await expect(demo.heading()).toHaveText('Sign in');
  await page.reload();
  await demo.submit('editor');
  await expect(page.getByLabel('Title')).toHaveValue('Half a thought');
  await demo.click('Sign out');
  await demo.signIn('editor');
  await demo.visit('Drafts');
  await expect(page.getByLabel('Title')).toHaveValue('');
});

test('"remember me" is as it was, and a held save that lapses says so', async ({ demo, page }) => {
  await page.clock.install();
  await demo.useBackend('refresh-token');
  await demo.visit('Profile');
  await page.getByLabel('Remember me').uncheck();
  await lockDraft(demo);
  await expect(page.getByLabel('Remember me')).not.toBeChecked();
  await expect(demo.steps(/POST.*drafts.*held/)).toHaveCount(1);
  await page.clock.fastForward('11:00');
  await demo.submit('editor');
  await expect(page.locator('.draft').getByRole('alert')).toHaveText(
    'It was not saved. Try again.',
  );
  await expect(page.getByLabel('Title')).toHaveValue('Half a thought');
});

test('another user finds the form empty, and the draft unsent', async ({ demo, page }) => {
  await lockDraft(demo);
  await demo.submit('admin');
  await expect(page.getByText('You may publish for any author.')).toBeVisible();
  await expect(page.getByLabel('Title')).toHaveValue('');
  await expect(page.locator('.items li')).toHaveCount(2);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`the lab's "End the session" shows a dialog that hides the page and passes axe: ${colorScheme}`, async ({
    demo,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await demo.signIn('editor');
    await demo.click('End the session');
    await expect(page.getByRole('dialog')).toContainText('The server has ended your session.');
    await expect(page.getByText('Renew the domain', { exact: true })).toBeHidden();
    await demo.click('Take the server down');
    await expect(demo.outcome()).toContainText('The server is down');
    await page.screenshot({ path: test.info().outputPath('locked.png') });
    await page.evaluate(axe.source);
    expect((await page.evaluate<axe.AxeResults>('axe.run()')).violations).toEqual([]);
    await demo.click('Discard it and sign out');
    await expect(demo.heading()).toHaveText('Sign in');
  });
}
