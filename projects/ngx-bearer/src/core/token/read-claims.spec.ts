import fc from 'fast-check';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { grant, jwt } from '../../../spec/grants';
import { runs } from '../../../spec/property-runs';
import { Tab } from '../../../spec/tab';

describe('claims', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  useFakeBrowser((fresh) => (browser = fresh));
  beforeEach(async () => (tab = await browser.open({ storage: 'memory' })));

  async function claimsOf(accessToken: string) {
    await tab.auth.setSession({ accessToken });
    return tab.auth.claims();
  }

  it('are read in any script, from unpadded base64url', async () => {
    const claims = { name: '管理员 Ωmega 🔑', odd: '???>>>~' };
    expect(jwt(claims)).toMatch(/[-_]/);
    expect(await claimsOf(jwt(claims))).toEqual(claims);
  });

  it('keep a 64-bit id exact', async () => {
    expect(await claimsOf(`e30.${btoa('{"uid":1234567890123456789}')}.x`)).toEqual({
      uid: '1234567890123456789',
    });
  });

  for (const token of [
    'opaque',
    'a.b',
    'a.!!.c',
    'a..c',
    jwt([1]),
    `${jwt({})}.d.e`,
    `a.${btoa('"text"')}.c`,
  ]) {
    it(`are null for ${token}`, async () => expect(await claimsOf(token)).toBeNull());
  }

  it('match any generated payload', async () => {
    const payload = fc.dictionary(
      fc.string({ unit: 'binary' }).map((key) => `x${key}`),
      fc.oneof(fc.string({ unit: 'binary' }), fc.integer()),
    );
    await expectAsync(
      fc.assert(
        fc.asyncProperty(
          payload,
          async (claims) => JSON.stringify(await claimsOf(jwt(claims))) === JSON.stringify(claims),
        ),
        runs,
      ),
    ).toBeResolved();
  }, 600_000);

  it('cause no error but bad-reply for any generated token', async () => {
    const times = fc.record({ exp: fc.jsonValue(), iat: fc.jsonValue() }).map(jwt);
    const token = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.base64String().map((text) => `a.${text}.c`),
      times,
    );
    // A token whose `exp` has passed is renewed first.
    browser.network.onRequest = (exchange) => exchange.reply(200, grant(1));
    const holds = (text: string) =>
      claimsOf(text).then(
        () => Number.isFinite(tab.auth.expiresAt() ?? 0),
        (error) => error.code === 'bad-reply',
      );
    await expectAsync(fc.assert(fc.asyncProperty(token, holds), runs)).toBeResolved();
  }, 600_000);
});
