import { readFileSync } from 'node:fs';
import {
  addPasskeyDevice,
  expectAccessible,
  expectFieldError,
  expectText,
  heading,
  press,
  scanQrCode,
  submit,
} from '../support/account-pages';
import { signIn } from '../support/generated-app';
import { expect, test } from '../support/harness';
import { serve } from './account-apps';
import { BOOT_4, INSTALL_MS, allauth, aspNet, spring } from './launchers';

test.setTimeout(INSTALL_MS);

const APP_CODE = 'Code from your authenticator app';
const dialog = (page) => page.getByRole('dialog', { name: 'Confirm that it is you' });

const onAllauth = (servers) =>
  serve('djangoAllauth', servers, (origin) =>
    allauth(servers, origin, undefined, ['--whole-account']),
  );
/** The test's device would take each offer at once. */
const stopAutofill = (page) =>
  page.addInitScript('PublicKeyCredential.isConditionalMediationAvailable = async () => false');

async function openSecurityOnAllauth(page, servers) {
  const { origin } = await onAllauth(servers);
  await page.goto(`${origin}/account/security`);
  await signIn(page, 'editor');
  return origin;
}

async function signOut(page, origin: string) {
  await page.goto(`${origin}/notes`);
  await press(page, 'Sign out');
  await expect(heading(page)).toHaveText('Sign in');
}

async function savedRecoveryCodes(page) {
  const saving = page.waitForEvent('download');
  await press(page, 'Save');
  const codes = readFileSync(await (await saving).path(), 'utf8').split('\n');
  await expect(page.getByRole('listitem')).toHaveText(codes);
  return codes;
}

test('django-allauth: an authenticator is set up through a step-up, and signs in', async ({
  page,
  servers,
}) => {
  const origin = await openSecurityOnAllauth(page, servers);
  await press(page, 'Set up an app');
  const code = await scanQrCode(page);
  await expectAccessible(page, 'qr-code');
  await submit(page, { 'Code from the app': code() });
  await expect(dialog(page).getByLabel('Password', { exact: true })).toBeFocused();
  await submit(page, { Password: 'wrong' });
  await expect(dialog(page).getByRole('alert')).toHaveText('Incorrect password.');
  await expectAccessible(page, 'step-up');
  await submit(page, { Password: 'editor' });
  const [recoveryCode] = await savedRecoveryCodes(page);
  await expectAccessible(page, 'recovery-codes');

  await signOut(page, origin);
  await signIn(page, 'editor');
  await expect(page.getByLabel(APP_CODE)).toBeFocused();
  await expectAccessible(page, 'code');
  await submit(page, { [APP_CODE]: code(1) });
  await press(page, 'Sign out');
  await signIn(page, 'editor');
  await press(page, 'Use a recovery code');
  await submit(page, { 'Recovery code': recoveryCode });
  await expect(heading(page)).toContainText('Notes of editor');
});

test('django-allauth: a passkey is a login, a second factor and a step-up', async ({
  page,
  servers,
}) => {
  const origin = await openSecurityOnAllauth(page, servers);
  await expect(heading(page)).toHaveText('Security');
  await addPasskeyDevice(page);
  await submit(page, { 'Name of a new passkey': 'Laptop' });
  await submit(page, { Password: 'editor' });
  await expect(page.getByRole('button', { name: 'Remove Laptop' })).toBeVisible();
  await expectAccessible(page, 'passkeys');
  await submit(page, { 'Name of a new passkey': 'Again' });
  await expectText(page, 'already has a passkey');

  await test.step('by autofill', async () => {
    await page.goto(`${origin}/notes`);
    const login = page.waitForRequest(
      (sent) => sent.method() === 'POST' && sent.url().endsWith('/webauthn/login'),
    );
    await press(page, 'Sign out');
    await login;
    await expect(heading(page)).toContainText('Notes of editor');
  });

  await stopAutofill(page);
  await signOut(page, origin);
  await press(page, 'Sign in with a passkey');
  await press(page, 'Sign out');
  await signIn(page, 'editor');
  await expect(page.getByLabel(APP_CODE)).toHaveCount(0);
  await press(page, 'Use a passkey');
  await expect(heading(page)).toContainText('Notes of editor');

  await page.goto(`${origin}/account/security`);
  await press(page, 'Remove Laptop');
  await press(dialog(page), 'Use a passkey');
  await expectText(page, 'A passkey signs you in');
});

test('ASP.NET: the recovery codes stay when the server ends the session', async ({
  page,
  servers,
}) => {
  const site = await serve('aspNetIdentityCookie', servers, (origin) =>
    aspNet(servers, origin, ['--lazy-validation']),
  );
  await page.goto(`${site.origin}/account/security`);
  await press(page, 'Sign in');
  await signIn(page, 'editor');
  await press(page, 'Set up or manage an app');
  const code = await scanQrCode(page);
  await submit(page, { 'Code from the app': 'abc' });
  await expectFieldError(page, 'Code from the app', /invalid/);
  await submit(page, { 'Code from the app': code() });
  await expectText(page, 'you will soon be asked to sign in again');

  await fetch(`${site.backend}/validate-now`);
  await page.evaluate("document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))");
  await expectText(page, 'You are signed out');
  const [recoveryCode] = await savedRecoveryCodes(page);
  await press(page, 'Sign in');
  await signIn(page, 'editor');
  await press(page, 'Use a recovery code');
  await submit(page, { 'Recovery code': recoveryCode });
  await expect(heading(page)).toHaveText('Security');
  await signOut(page, site.origin);
  await signIn(page, 'editor');
  await submit(page, { [APP_CODE]: code() });
  await expect(heading(page)).toHaveText('Notes of editor');
});

test('Spring Security: a passkey is added, signs in and is removed', async ({ page, servers }) => {
  const { origin } = await serve('springSession', servers, (app) =>
    spring(servers, BOOT_4, 'PasskeyServer', app),
  );
  await stopAutofill(page);
  await addPasskeyDevice(page);
  await page.goto(`${origin}/account/security`);
  await signIn(page, 'editor');
  await submit(page, { 'Name of a new passkey': 'Laptop' });
  await expect(page.getByRole('button', { name: 'Remove Laptop' })).toBeVisible();
  await signOut(page, origin);
  await press(page, 'Sign in with a passkey');
  await expect(heading(page)).toHaveText('Notes of editor');
  await page.goto(`${origin}/account/security`);
  await press(page, 'Remove Laptop');
  await expectText(page, 'A passkey signs you in');
});

test('a page on plain HTTP offers no passkey', async ({ page, servers }) => {
  const { origin } = await onAllauth(servers);
  await page.goto(`${origin.replace('localhost', 'intranet.test')}/login`);
  await expect(page.getByRole('button')).toHaveText([/Show/, 'Sign in']);
});
