import { expect, test } from '../support/harness';
import { laravel } from './launchers';

test.use({ javaScriptEnabled: false });

test('the server renders for the user of a real Laravel, and hands its renewed cookies back', async ({
  context,
  page,
  servers,
}) => {
  const backend = await laravel(servers, '');
  const origin = await servers.launch(process.execPath, ['tmp/ssr-cookie/server/server.mjs'], {
    API_URL: backend,
  });
  const cookie = async (wanted: string) =>
    (await context.cookies()).find(({ name }) => name === wanted)!.value;
  await context.request.get(`${backend}/sanctum/csrf-cookie`);
  await page.goto(`${origin}/notes`);
  await expect(page).toHaveURL(`${origin}/login?returnUrl=%2Fnotes`);

  const headers = { 'X-XSRF-TOKEN': decodeURIComponent(await cookie('XSRF-TOKEN')) };
  await context.request.post(`${backend}/login`, {
    headers,
    data: { email: 'editor', password: 'editor' },
  });
  const before = await cookie('laravel_session');
  await page.reload();
  await expect(page.locator('#who, h1')).toHaveText(['editor', 'Notes']);
  expect(await cookie('laravel_session')).not.toBe(before);
  await page.goto(`${origin}/users`);
  await expect(page).toHaveURL(`${origin}/`);
});
