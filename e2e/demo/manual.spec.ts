import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../support/harness';

test("the manual's Playwright recipe gives a signed-in context", async ({ browser, servers }, {
  outputDir,
}) => {
  const [, code] = /## A signed-in user in Playwright.*?```ts\n(.*?)```/s.exec(
    readFileSync('docs/testing.md', 'utf8'),
  )!;
  mkdirSync(outputDir, { recursive: true });
  writeFileSync(`${outputDir}/recipe.ts`, code);
  const { signedInState } = await import(`${pathToFileURL(`${outputDir}/recipe.ts`)}`);
  const demo = await servers.files('dist/demo/browser');

  const storageState = await signedInState(browser, `${demo}#/login`, 'admin', 'admin');
  const page = await browser.newPage({ storageState });
  await page.goto(`${demo}#/profile`);

  // The server has taken the token, since the notes are shown.
  await expect(page.getByText('Renew the domain', { exact: true })).toBeVisible();
  await page.close();
});
