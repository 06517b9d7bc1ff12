import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { jwt } from '../../../spec/grants';

// The real HTTP cache proves it in e2e/servers.
describe('a renewal that may come from the HTTP cache', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const readRenewal = ({ headers }) =>
    headers.has('x-token') ? { accessToken: headers.get('x-token') } : null;
  const config = { contract: { refresh: null, logout: null, readRenewal } };

  async function offer(tab, token: string) {
    tab.get();
    await browser.network.one('/data').reply(200, {}, { 'x-token': token });
    return tab.auth.getAccessToken();
  }

  it('is not adopted a second time', async () => {
    const tab = await browser.signedIn({ token: 'a1' }, config);
    for (const token of ['a2', 'a3']) await offer(tab, token);
    expect(await offer(tab, 'a2')).toBe('a3');
  });

  for (const storage of ['persistent', 'memory'] as const) {
    it(`does not reach the next user, after a reload with ${storage} storage`, async () => {
      const first = await browser.signedIn({ token: 'admin1' }, { ...config, storage });
      await offer(first, 'admin2');
      first.get();
      await first.auth.logout();
      await browser.network.one('/data').reply(200, {}, { 'x-token': 'admin3' });
      first.close();
      const next = await browser.signedIn({ token: 'viewer1' }, { ...config, storage });
      expect([
        await offer(next, 'admin2'),
        await offer(next, 'admin3'),
        await offer(next, 'viewer2'),
      ]).toEqual(['viewer1', 'viewer1', 'viewer2']);
      expect(JSON.stringify(localStorage)).not.toContain('admin2');
    });
  }

  it('is remembered in memory where localStorage is denied', async () => {
    spyOn(Storage.prototype, 'setItem').and.throwError('denied');
    const tab = await browser.signedIn({ token: 'a1' }, config);
    for (const token of ['a2', 'a3']) await offer(tab, token);
    expect(await offer(tab, 'a2')).toBe('a3');
  });

  for (const [claims, adopted] of [
    [{ sub: 'admin', iat: 200, exp: 900 }, false],
    [{ sub: 'viewer', iat: 50, exp: 900 }, false],
    [{ sub: 'viewer', iat: 100, exp: 700 }, false],
    [{ sub: 'viewer', iat: 200, exp: 700 }, true],
  ] as const) {
    it(`is ${adopted ? '' : 'not '}adopted at first sight as ${JSON.stringify(claims)}`, async () => {
      const tab = await browser.signedIn(
        { token: jwt({ sub: 'viewer', iat: 100, exp: 800 }) },
        config,
      );
      expect((await offer(tab, jwt(claims))) === jwt(claims)).toBe(adopted);
    });
  }
});
