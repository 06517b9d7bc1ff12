import { expect, test } from '@playwright/test';
import { CONFIG, newApp } from '../support/new-app';

const PAGES = ['change-password', 'confirm-email', 'forgot-password', 'reset-password', 'sign-up'];
const TOTP = ['authenticator', 'qr-code', 'recovery-codes', 'security'];
const STEP_UP = ['provide-step-up-dialog', 'step-up-dialog'];
const PASSKEYS = ['passkey-contract', 'passkey-list'];

const pagesOf = (app) =>
  Object.keys(app.files())
    .flatMap((path) => /\/account\/([\w-]+)\.ts$/.exec(path)?.[1] ?? [])
    .sort();

for (const [preset, passkeys, pages] of [
  ['standard', false, [PAGES, TOTP, STEP_UP]],
  ['cookieSession', true, [PAGES, TOTP, STEP_UP, PASSKEYS]],
  ['djangoAllauth', true, [PAGES, TOTP, STEP_UP, PASSKEYS]],
  ['laravelSanctum', false, [PAGES, TOTP, STEP_UP]],
  ['aspNetIdentity', false, [PAGES, TOTP]],
  ['jhipster', false, [PAGES]],
  ['simpleJwt', false, [PAGES]],
  ['springSession', true, [PASSKEYS, 'security']],
] as const) {
  test(`${preset}: it writes the pages that the backend has, as ng add --account does, and only once`, async () => {
    const [app, atOnce] = [await newApp(), await newApp()];
    await app.add({ preset });
    await app.generateAccount({ passkeys });
    await atOnce.add({ preset, account: true, passkeys });
    expect(pagesOf(app)).toEqual(pages.flat().sort());
    expect(app.read(CONFIG).includes('withStepUp()')).toBe(pages.flat().includes('step-up-dialog'));
    expect(app.read('/src/app/login/login.ts')).toBe(atOnce.read('/src/app/login/login.ts'));
    expect(pagesOf(atOnce)).toEqual(pagesOf(app));

    const once = app.files();
    await app.generateAccount({ passkeys });
    expect(app.files()).toEqual(once);
  });
}

test("it leaves an edited login page and the app's own file, and says so", async () => {
  const app = await newApp({}, { '/src/app/account/sign-up.ts': 'export default class Own {}' });
  await app.add();
  app.edit('/src/app/login/login.ts', (text) => text.replace('<h1>Sign in', '<h1>Welcome'));
  const before = app.files();
  await app.generateAccount();
  for (const path of ['/src/app/account/sign-up.ts', '/src/app/login/login.ts'])
    expect(app.files()[path]).toBe(before[path]);
  expect(app.log()).toContain('Give your login page links to /account/sign-up');
});

test('passkeys can be added later', async () => {
  const app = await newApp();
  await app.add({ preset: 'djangoAllauth', account: true });
  await app.generateAccount({ passkeys: true });
  expect(app.read('/src/app/account/security.ts')).toContain('<app-passkey-list />');
  expect(app.read('/src/app/login/login.ts')).toContain('Sign in with a passkey');
});

test('it names the fix in an app without provideAuth, and on Spring', async () => {
  const app = await newApp();
  await expect(app.generateAccount()).rejects.toThrow('Run ng add ngx-bearer --account');
  await app.add({ preset: 'springSession' });
  await expect(app.generateAccount()).rejects.toThrow('Try --passkeys');
});
