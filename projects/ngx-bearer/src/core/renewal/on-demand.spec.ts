import { withIdleTimeout } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant, plainGrant } from '../../../spec/grants';

describe("renewal: 'on-demand'", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const config = { renewal: 'on-demand' } as const;

  it('makes no call from an unused tab, and renews at the next request', async () => {
    const tab = await browser.signedIn(grant(1), config);
    await browser.clock.advance(3_600_000);
    for (const type of ['visibilitychange', 'online', 'pageshow']) await browser.dispatch(type);
    await browser.clock.advance(1000);
    expect([browser.network.open().length, tab.auth.status()]).toEqual([0, 'signed-in']);

    tab.get();
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect(browser.network.one('/data').token).toBe('a2');
  });

  it('renews a token that must be valid for that by a request late in its life', async () => {
    const tab = await browser.signedIn(plainGrant(1), config);
    await browser.clock.advance(70_000);
    tab.get('/api/early');
    await browser.clock.advance(20_000);
    expect(browser.network.sent(REFRESH)).toEqual([]);
    tab.get('/api/late');
    await settle();
    expect([browser.network.one('/late').token, browser.network.one(REFRESH).token]).toEqual([
      'a1',
      'a1',
    ]);
  });

  for (const [name, body, endsAt] of [
    ['its only token', plainGrant(1), 100_000],
    ['its refresh token', grant(1, { refresh_expires_in: 500 }), 500_000],
  ] as const) {
    it(`ends an unused session with ${name}, without a call`, async () => {
      const tab = await browser.signedIn(body, config);
      await browser.clock.advance(endsAt - 1);
      expect(tab.events).toEqual([]);
      await browser.clock.advance(1);
      expect([tab.events, browser.network.sent(REFRESH)]).toEqual([['signed-out:expired'], []]);
    });
  }

  it('does not retry a failed refresh by itself', async () => {
    const tab = await browser.signedIn(grant(1), config);
    browser.network.onRequest = (exchange) => exchange.reply(503);
    await browser.clock.advance(80_000);
    tab.get();
    await browser.clock.advance(600_000);
    expect(browser.network.sent(REFRESH).length).toBe(1);
  });

  it('keeps the idle time-out', async () => {
    const tab = await browser.signedIn(grant(1), config, [withIdleTimeout({ afterMs: 200_000 })]);
    await browser.clock.advance(200_000);
    expect(tab.events).toEqual(['signed-out:idle']);
  });

  it('is refused if misspelt', () =>
    expect(() => browser.start({ renewal: 'lazy' as any })).toThrowError(/'ahead' or 'on-demand'/));
});
