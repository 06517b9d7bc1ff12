import { expect, signedInTabs, test } from '../support/harness';
import { django } from './django';

for (const [clock, offsetMs] of [
  ['right', 0],
  ['an hour slow', -3_600_000],
  ['an hour fast', 3_600_000],
] as const) {
  test(`SimpleJWT: a token with the first login's iat has its true lifetime, on a clock that is ${clock}`, async ({
    context,
    request,
    servers,
    harness,
  }) => {
    const apiUrl = `${await django()(servers, 4)}/api`;
    await context.addInitScript(`{ const { now } = Date; Date.now = () => now() + ${offsetMs}; }`);
    const [tab] = await signedInTabs(context, harness({ client: 'simpleJwt', apiUrl }), 1);
    const refreshes = async () => (await tab.events()).filter((each) => each === 'refreshed');
    await expect.poll(async () => (await refreshes()).length).toBeGreaterThanOrEqual(4);

    const { claimed, lifetime } = await tab.run(({ auth }) => ({
      claimed: auth.claims().exp - auth.claims().iat,
      lifetime: auth.expiresAt() - auth.receivedAt(),
    }));
    expect(claimed, 'this server keeps the first iat').toBeGreaterThan(6);
    // A JWT's times are whole seconds.
    expect(Math.abs(lifetime - 4000)).toBeLessThanOrEqual(1500);
    await tab.run(({ auth }) => auth.refresh());
    const headers = { Authorization: `Bearer ${await tab.token()}` };
    expect((await request.get(`${apiUrl}/notes`, { headers })).status()).toBe(200);
  });
}

for (const change of ['deactivate', 'delete']) {
  for (const flags of [[], ['--session-first']]) {
    test(`SimpleJWT ${flags}: the session ends after an admin's "${change}"`, async ({
      context,
      request,
      servers,
      harness,
    }) => {
      const apiUrl = `${await django(...flags)(servers, 300)}/api`;
      const [tab] = await signedInTabs(context, harness({ client: 'simpleJwt', apiUrl }), 1);
      await request.post(`${apiUrl}/accounts/${change}`);
      expect(await tab.get()).toBe(401);
      expect(await tab.events()).toEqual(['signed-in', 'signed-out:rejected']);
    });
  }
}
