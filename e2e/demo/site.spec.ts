import { expect, test } from '../support/harness';
import { Demo } from './demo';

test('the site works under a sub-path: its search, its reference and its demo', async ({
  page,
  servers,
}) => {
  const root = await servers.files('dist/site', '/some/where');
  const faults: string[] = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('response', (reply) => reply.status() === 404 && faults.push(reply.url()));
  const heading = page.getByRole('heading', { level: 1 });
  const shoot = (name: string) => page.screenshot({ path: test.info().outputPath(`${name}.png`) });

  await page.goto(root);
  await expect(page.getByRole('img', { name: /generated pages/ })).toHaveJSProperty(
    'complete',
    true,
  );
  await shoot('home');
  await page.goto(`${root}docs/guides/django.html`, { waitUntil: 'networkidle' });
  await shoot('guide');
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByRole('searchbox').fill('passkey');
  const found = page.locator('.results a[href$="/docs/passkeys.html#passkeys"]');
  await expect(found).toBeVisible();
  await shoot('search');
  await found.click();
  await expect(heading).toHaveText(/^Passkeys/);

  await page.getByRole('link', { name: 'API', exact: true }).first().click();
  await page.getByRole('link', { name: 'ngx-bearer/account' }).first().click();
  await page.getByRole('link', { name: 'injectAccount', exact: true }).click();
  await expect(page.getByText('The state of one form for a sign-up')).toBeVisible();
  await shoot('api');

  await page.getByRole('link', { name: 'Demo', exact: true }).first().click();
  await new Demo(page).signIn('editor');
  expect(page.url()).toBe(`${root}demo/#/profile`);
  expect(faults).toEqual([]);

  const list = await (await fetch(`${root}llms.txt`)).text();
  const [, path] = /\[Passkeys]\((.*)\)/.exec(list)!;
  expect(await (await fetch(root + path)).text()).toMatch(/^# Passkeys/);
});
