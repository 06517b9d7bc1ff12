import {
  addPasskeyDevice,
  expectAccessible,
  expectFieldError,
  expectText,
  press,
  submit,
} from '../support/account-pages';
import { expect, test } from './demo';

const [FIRST, RESET, CHANGED] = ['First-pass-1', 'Reset-pass-2', 'Changed-pass-3'];

for (const backend of ['refresh-token', 'cookie-session']) {
  test(`${backend}: the whole life of an account, and Reset undoes it`, async ({ demo, page }) => {
    await demo.useBackend(backend);
    await demo.visit('Profile');
    await press(page, 'Sign up');
    await expect(demo.heading()).toHaveText('Sign up');
    await submit(page, { Username: 'admin ', 'Email address': 'new@example.com', Password: FIRST });
    await expectFieldError(page, 'Username', /taken/);
    await page.getByLabel('Username').fill('author ');
    await page.getByRole('button', { name: 'Sign up' }).dblclick();
    await expectText(page, 'Check your mail');
    await expect(page.locator('app-mailbox-card a')).toHaveCount(1);
    await press(page, 'Confirm your email address');
    await press(page, 'Continue');

    await press(page, 'Forgot your password?');
    await submit(page, { 'Email address': 'new@example.com' });
    await press(page, 'Choose a new password');
    await submit(page, { 'New password': RESET });
    await press(page, 'Continue');
    await demo.submit('author', RESET);
    await expect(page.getByRole('timer')).toBeVisible();
    await demo.visit('Profile');
    await press(page, 'Change your password');
    if (backend === 'refresh-token') {
      await demo.click('Expire');
      await expect(demo.outcome()).toContainText('has expired the token');
    }
    await submit(page, { 'Current password': RESET, 'New password': CHANGED });
    await expectText(page, 'Your password is changed');
    await demo.click('Send 20 at once');
    await expect(demo.outcome()).toHaveText('20 of 20 requests succeeded.');

    await demo.click('Reset');
    await expect(demo.outcome()).toContainText('as they were at first');
    await demo.visit('Admin');
    await demo.submit('admin');
    await expect(page.locator('.items li')).toHaveText(['admin', 'editor', 'viewer']);
  });

  test(`${backend}: an authenticator and a passkey are added through a step-up, and sign in`, async ({
    demo,
    page,
  }) => {
    await demo.useBackend(backend);
    await addPasskeyDevice(page);
    await demo.signIn('editor');
    await press(page, 'Authenticator app and passkeys');
    await press(page, 'Set up an app');
    await submit(page, { Password: 'editor' });
    const key = await page.locator('app-authenticator code').innerText();
    await page.getByLabel('Key from the security page').fill(key);
    const code = page.getByTestId('totp-code');
    await expect(code).toHaveText(/\d{6}/);
    await submit(page, { 'Code from the app': await code.innerText() });
    await expectText(page, 'Keep these recovery codes');
    await submit(page, { 'Name of a new passkey': 'Laptop' });
    await expect(page.getByRole('button', { name: 'Remove Laptop' })).toBeVisible();
    await expectAccessible(page, 'security');

    await demo.click('Sign out');
    await demo.visit('Profile');
    await demo.submit('editor');
    await submit(page, { 'Code from your authenticator app': await code.innerText() });
    await expect(demo.heading()).toHaveText('Profile');
    await demo.click('Sign out');
    await demo.visit('Profile');
    await demo.click('Sign in with a passkey');
    await expect(page.locator('.facts')).toContainText('editor');
  });
}
