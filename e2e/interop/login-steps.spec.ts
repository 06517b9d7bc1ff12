import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { Secret, TOTP } from 'otpauth';
import { type Tab, expect } from '../support/harness';
import { INSTALL_MS, allauth, aspNet } from './launchers';
import { type Site, test } from './site';

test.setTimeout(INSTALL_MS);

const read = (site: Site, path: string) => fetch(site.backend + path).then((reply) => reply.text());

async function addSecondFactor(site: Site) {
  const secret = new Secret();
  const recoveryCode = await read(site, `/add-second-factor?secret=${secret.base32}`);
  /** Servers may take only the code of the moment, so it is made with some of its time left. */
  const code = async () => {
    const totp = new TOTP({ secret });
    await expect.poll(() => totp.remaining()).toBeGreaterThan(4000);
    return totp.generate();
  };
  return { recoveryCode, code };
}

/** All is done by keyboard, and typed into whatever has the focus. */
async function enter({ page }: Tab, label: string, text: string) {
  await expect(page.getByLabel(label, { exact: true })).toBeFocused();
  await page.keyboard.press('Control+A');
  await page.keyboard.type(text);
  await page.keyboard.press(label === 'Username' ? 'Tab' : 'Enter');
}

async function enterPassword(tab: Tab) {
  await enter(tab, 'Username', 'editor');
  await enter(tab, 'Password', 'editor');
}

async function press({ page }: Tab, name: string) {
  const button = page.getByRole('button', { name });
  for (let tabs = 0; tabs < 5 && !(await button.evaluate((each) => each.matches(':focus'))); tabs++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
}

async function expectNoViolations({ page }: Tab) {
  await page.evaluate(axe.source);
  expect(await page.evaluate('axe.run().then((result) => result.violations)')).toEqual([]);
}

const APP_CODE = 'Code from your authenticator app';
const ALLAUTH = { cookiePreset: 'djangoAllauth', config: { apiUrl: '/' }, generatedPage: true };

for (const [name, start, preset, wrong] of [
  ['django-allauth', allauth, { cookiePreset: 'djangoAllauth' }, 'Incorrect code.'],
  [
    'ASP.NET with cookies',
    aspNet,
    { cookiePreset: 'aspNetIdentityCookie' },
    'That code is not right.',
  ],
  ['ASP.NET with tokens', aspNet, { tokenPreset: 'aspNetIdentity' }, 'That code is not right.'],
] as const) {
  test(`${name}: the generated page takes a code, and unlocks with a recovery code`, async ({
    context,
    servers,
    site,
  }) => {
    site.backend = await start(servers, site.origin);
    const { code, recoveryCode } = await addSecondFactor(site);
    await site.setUp({ ...preset, config: { apiUrl: '/' }, generatedPage: true });
    const tab = await site.open('notes');
    const alert = tab.page.getByRole('alert');
    await expectNoViolations(tab);
    await enterPassword(tab);
    await expect(tab.page.getByLabel(APP_CODE)).toHaveAttribute('autocomplete', 'one-time-code');
    await expect(alert).toHaveText('');
    await press(tab, 'Back');
    await enterPassword(tab);

    await enter(tab, APP_CODE, '0');
    await expect(alert).toHaveText(wrong);
    await expectNoViolations(tab);
    await tab.page.screenshot({ path: test.info().outputPath('code.png') });
    await context.setOffline(true);
    await enter(tab, APP_CODE, '0');
    await expect(alert).toContainText('not possible right now');
    await context.setOffline(false);
    await enter(tab, APP_CODE, (await code()).replace(/.../, ' $& '));
    await expect(tab.page.getByRole('heading')).toHaveText('Notes of editor');

    await read(site, '/end-sessions');
    await tab.run(({ auth }) => auth.refresh().catch(() => null));
    const held = tab.run(({ send }) => send('POST', '/api/notes'));
    await enterPassword(tab);
    await expect(tab.page.getByLabel(APP_CODE)).toBeFocused();
    await press(tab, 'Use a recovery code');
    await enter(tab, 'Recovery code', recoveryCode);
    expect([await held, await tab.events()]).toEqual([200, ['signed-in', 'refreshed']]);
    expect(JSON.stringify(await context.storageState({ indexedDB: true }))).not.toContain(
      recoveryCode,
    );
  });
}

for (const remember of [false, true]) {
  test(`ASP.NET's cookie follows remember: ${remember} across the step`, async ({
    context,
    servers,
    site,
  }) => {
    site.backend = await aspNet(servers, site.origin);
    const { code } = await addSecondFactor(site);
    await site.setUp({ cookiePreset: 'aspNetIdentityCookie', config: { apiUrl: '/' } });
    const tab = await site.open();
    await tab.run(
      ({ login }, options) => login.submit({ username: 'editor', password: 'editor' }, options),
      { remember },
    );
    expect(await tab.run(({ login }, fields) => login.answer(fields), { code: await code() })).toBe(
      true,
    );
    const lasting = (await context.cookies()).filter(({ expires }) => expires > 0);
    expect(lasting.some(({ name }) => name.includes('Identity'))).toBe(remember);
  });
}

for (const [flag, presetOptions] of [
  ['--mailed-code'],
  ['--verify-by-code', { verifyEmail: 'code' }],
] as const) {
  test(`django-allauth ${flag}: the step outlives a reload, and takes the mail's code`, async ({
    servers,
    site,
  }) => {
    site.backend = await allauth(servers, site.origin, undefined, [flag]);
    await site.setUp({ ...ALLAUTH, presetOptions });
    const tab = await site.open('notes');
    await enterPassword(tab);
    await expect(tab.page.getByLabel('Code from the mail')).toBeFocused();
    await tab.reload();
    await enter(
      tab,
      'Code from the mail',
      /^[A-Z\d-]{6,}$/m.exec(await read(site, '/last-mail'))![0],
    );
    await expect(tab.page.getByRole('heading')).toHaveText('Notes of editor');
  });
}

test('django-allauth: an address that a link confirms has no field', async ({ servers, site }) => {
  site.backend = await allauth(servers, site.origin, undefined, ['--verify-by-link']);
  await site.setUp(ALLAUTH);
  const tab = await site.open('notes');
  await enterPassword(tab);
  await expect(tab.page.getByText('Open the link')).toBeFocused();
  await expectNoViolations(tab);
});

test("django-allauth: a step shows after a provider's page, and a lapsed one goes back to the password", async ({
  servers,
  site,
  provider,
}) => {
  site.backend = await allauth(servers, site.origin, provider.issuer.url);
  const { code } = await addSecondFactor(site);
  await site.setUp({ ...ALLAUTH, external: 'allauth' });
  const tab = await site.open('notes');
  await tab.run(({ external }) => void external.start('mock'));
  await expect(tab.page.getByLabel(APP_CODE)).toBeFocused();
  expect([await tab.run(({ external }) => external.error()), tab.page.url()]).toEqual([
    null,
    site.url('login?returnUrl=%2Fnotes'),
  ]);

  await read(site, '/end-sessions');
  await enter(tab, APP_CODE, await code());
  await expect(tab.page.getByRole('alert').first()).toContainText('Sign in again');
  await expect(tab.page.getByLabel('Username')).toBeFocused();
});

test('django-allauth: a step that was left by Back is over after a reload', async ({
  servers,
  site,
}) => {
  site.backend = await allauth(servers, site.origin);
  await addSecondFactor(site);
  await site.setUp(ALLAUTH);
  const tab = await site.open('notes');
  await enterPassword(tab);
  await expect(tab.page.getByLabel(APP_CODE)).toBeVisible();
  const ended = tab.page.waitForResponse((reply) => reply.request().method() === 'DELETE');
  await press(tab, 'Back');
  await ended;
  await tab.reload();
  await expect(tab.page.getByLabel('Username')).toBeVisible();
  expect(await tab.run(({ login }) => login.step())).toBeNull();
});

test("django-allauth: the manual's lines make remember: false end with the browser", async ({
  context,
  servers,
  site,
}) => {
  expect(readFileSync('e2e/interop/allauth_server.py', 'utf8')).toContain(
    /def remember_me.*?return middleware/s.exec(readFileSync('docs/guides/django.md', 'utf8'))![0],
  );
  site.backend = await allauth(servers, site.origin);
  await site.setUp({ ...ALLAUTH, presetOptions: { sendsRemember: true } });
  const tab = await site.open();
  for (const remember of [false, true]) {
    await tab.login('editor', 'editor', remember);
    const { expires } = (await context.cookies()).find(({ name }) => name === 'sessionid')!;
    expect(expires > 0).toBe(remember);
    await tab.logout();
  }
});
