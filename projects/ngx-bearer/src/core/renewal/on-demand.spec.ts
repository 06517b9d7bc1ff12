import { withIdleTimeout } from 'ngx-bearer';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, World, grant, plainGrant, useWorld } from '../../../spec/world';

describe("renewal: 'on-demand'", () => {
  let world: World;
  useWorld((fresh) => (world = fresh));
  const config = { renewal: 'on-demand' } as const;

  it('makes no call from an unused tab, and renews at the next request', async () => {
    const tab = await world.signedIn(grant(1), config);
    await world.clock.advance(3_600_000);
    for (const type of ['visibilitychange', 'online', 'pageshow']) await world.dispatch(type);
    await world.clock.advance(1000);
    expect([world.network.open().length, tab.auth.status()]).toEqual([0, 'signed-in']);

    tab.get();
    await settle();
    await world.network.one(REFRESH).reply(200, grant(2));
    expect(world.network.one('/data').token).toBe('a2');
  });

  it('renews a token that must be valid for that by a request late in its life', async () => {
    const tab = await world.signedIn(plainGrant(1), config);
    await world.clock.advance(70_000);
    tab.get('/api/early');
    await world.clock.advance(20_000);
    expect(world.network.sent(REFRESH)).toEqual([]);
    tab.get('/api/late');
    await settle();
    expect([world.network.one('/late').token, world.network.one(REFRESH).token]).toEqual([
      'a1',
      'a1',
    ]);
  });

  for (const [name, body, endsAt] of [
    ['its only token', plainGrant(1), 100_000],
    ['its refresh token', grant(1, { refresh_expires_in: 500 }), 500_000],
  ] as const) {
    it(`ends an unused session with ${name}, without a call`, async () => {
      const tab = await world.signedIn(body, config);
      await world.clock.advance(endsAt - 1);
      expect(tab.events).toEqual([]);
      await world.clock.advance(1);
      expect([tab.events, world.network.sent(REFRESH)]).toEqual([['signed-out:expired'], []]);
    });
  }

  it('does not retry a failed refresh by itself', async () => {
    const tab = await world.signedIn(grant(1), config);
    world.network.onRequest = (exchange) => exchange.reply(503);
    await world.clock.advance(80_000);
    tab.get();
    await world.clock.advance(600_000);
    expect(world.network.sent(REFRESH).length).toBe(1);
  });

  it('keeps the idle time-out', async () => {
    const tab = await world.signedIn(grant(1), config, [withIdleTimeout({ afterMs: 200_000 })]);
    await world.clock.advance(200_000);
    expect(tab.events).toEqual(['signed-out:idle']);
  });

  it('is refused if misspelt', () =>
    expect(() => world.start({ renewal: 'lazy' as any })).toThrowError(/'ahead' or 'on-demand'/));
});
