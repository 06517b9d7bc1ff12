import { withReauthentication } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('the token and the user, for code of the app', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const refresh = () => browser.network.one(REFRESH);

  it('accessToken is the token of the moment, expired or not, and asks for nothing', async () => {
    await browser.signedIn();
    const { auth } = browser.start();
    const seen = [auth.accessToken()];
    await settle();
    browser.clock.jump(200_000);
    seen.push(auth.accessToken());
    await settle();
    expect(browser.network.open()).toEqual([]);
    auth.logout();
    expect([...seen, auth.accessToken()]).toEqual([null, 'a1', null]);
  });

  it('user$ is silent while restoring, and then gives the user and each change', async () => {
    const other = await browser.signedIn();
    const { auth } = browser.start();
    const seen: unknown[] = [];
    auth.user$.subscribe((user) => seen.push(user?.name ?? null));
    expect(seen).toEqual([]);
    for (const body of [grant(2), grant(3, { user: { name: 'renamed' } })]) {
      track(other.auth.refresh());
      await settle();
      await refresh().reply(200, body);
    }
    auth.user$.subscribe((user) => seen.push(`late ${user?.name}`)).unsubscribe();
    auth.logout();
    expect(seen).toEqual(['editor', 'renamed', 'late renamed', null]);
  });

  it('on a locked page, user$ keeps the user and accessToken is null', async () => {
    const { auth } = await browser.signedIn(grant(1), {}, [
      withReauthentication({ when: () => true }),
    ]);
    const seen: unknown[] = [];
    auth.user$.subscribe((user) => seen.push(user?.name ?? null));
    await browser.clock.advance(75_000);
    await refresh().reply(401);
    expect([auth.accessToken(), seen]).toEqual([null, ['editor']]);
    auth.logout();
    expect(seen).toEqual(['editor', null]);
  });

  it('getAccessToken replaces a refused token by one refresh for all, also a late caller', async () => {
    const { auth } = await browser.signedIn();
    const tokens = [1, 2, 3].map(() => auth.getAccessToken({ refused: 'a1' }));
    await settle();
    await refresh().reply(200, grant(2));
    tokens.push(auth.getAccessToken({ refused: 'a1' }));
    expect([await Promise.all(tokens), browser.network.sent(REFRESH).length]).toEqual([
      Array(4).fill('a2'),
      1,
    ]);
  });

  for (const [name, status, body, outcome] of [
    ['is refused', 401, null, { value: null }],
    ['gives the same token', 200, grant(1), { value: null }],
    ['meets an outage', 503, null, { error: jasmine.objectContaining({ code: 'unavailable' }) }],
  ] as const) {
    it(`getAccessToken never gives the refused token, if the refresh ${name}`, async () => {
      const token = track((await browser.signedIn()).auth.getAccessToken({ refused: 'a1' }));
      await settle();
      await refresh().reply(status, body);
      expect(token).toEqual({ settled: true, ...outcome });
    });
  }
});
