import { expect } from '../support/harness';
import { INSTALL_MS, allauth } from './launchers';
import { test } from './site';

test.setTimeout(INSTALL_MS);

const fastApi = (servers, origin: string, providerUrl: string) =>
  servers.launch('/usr/bin/python3', ['e2e/interop/fastapi_server.py'], {
    LIFETIME_SECONDS: 300,
    APP_ORIGIN: origin,
    PROVIDER_URL: providerUrl,
  });
const tokens = { contract: { refresh: null, logout: null } };
const cookieMode = { storage: 'memory', contract: { withCredentials: true, logout: null } };
const DJANGO = {
  start: allauth,
  path: '',
  setup: { cookiePreset: 'djangoAllauth', external: 'allauth', provider: 'mock' },
};
const comingBackWith = (external: string) => ({
  start: fastApi,
  path: '/api',
  setup: { external },
});

const BACKENDS: [string, any][] = [
  ["django-allauth on the app's origin", { ...DJANGO, isOwnOrigin: true }],
  ['django-allauth on another port, under hash routing', { ...DJANGO, hash: true }],
  ['a token in the fragment', { ...comingBackWith('token'), config: tokens }],
  [
    'a token, under hash routing',
    { ...comingBackWith('token'), config: tokens, hash: true, isOwnOrigin: true },
  ],
  ['a code', { ...comingBackWith('code'), config: tokens, isOwnOrigin: true }],
  ['a code, under hash routing', { ...comingBackWith('code'), config: tokens, hash: true }],
  [
    'a refresh cookie, in cookie mode',
    { ...comingBackWith('cookie'), config: cookieMode, isOwnOrigin: true },
  ],
];

for (const [name, { start, path, setup, config, hash, isOwnOrigin }] of BACKENDS) {
  test(`${name}: a cancel, a login, and a return that is repeated`, async ({
    context,
    servers,
    site,
    provider,
  }) => {
    site.backend = await start(servers, site.origin, provider.issuer.url);
    const apiUrl = `${isOwnOrigin ? '' : site.backend}${path}` || '/';
    await site.setUp({ ...setup, hash, config: { ...config, apiUrl } });
    const tab = await site.open('notes?page=2');
    const { page } = tab;
    const returns: string[] = [];
    page.on(
      'response',
      (reply) =>
        reply.headers()['location']?.includes('/shop/') &&
        returns.push(reply.headers()['location']),
    );

    provider.service.once('beforeAuthorizeRedirect', ({ url }) => {
      url.searchParams.delete('code');
      url.searchParams.set('error', 'access_denied');
    });
    await page.getByRole('button').click();
    await expect(page.locator('output')).toHaveText(/^rejected (cancelled|access_denied)$/);
    await expect(page).toHaveURL(site.url('login?returnUrl=%2Fnotes%3Fpage%3D2'));

    await page.getByRole('button').click();
    await expect(page.getByRole('heading')).toHaveText('Notes of viewer');
    await expect(page).toHaveURL(site.url('notes?page=2'));
    expect(await tab.get(path ? '/notes' : '/api/notes')).toBe(200);
    const { entries } = await (await context.newCDPSession(page)).send('Page.getNavigationHistory');
    expect(entries.map(({ url }) => url).join()).not.toMatch(/state|code|token|callback/);
    await page.reload();
    await expect(page.getByRole('heading')).toHaveText('Notes of viewer');

    await tab.logout();
    await page.goto('about:blank');
    await page.goto(returns.at(-1)!);
    await expect(page.locator('output')).toHaveText('bad-reply');
    expect([await tab.status(), page.url()]).toEqual(['signed-out', site.url('login')]);
  });
}
