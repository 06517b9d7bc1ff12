import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const MINUTE = 60_000;

describe("a token's lifetime", () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const lifetimeOf = ({ auth }) => auth.expiresAt() && auth.expiresAt() - auth.receivedAt();
  // The fake clock starts at this moment.
  const now = Date.UTC(2030, 0, 1);
  const end = now + 15 * MINUTE;
  const quarter = jwt({ iat: now / 1000, exp: end / 1000 });

  for (const body of [
    { token: quarter, expiresIn: 900_000 },
    { token: quarter, expires_in: '899000' },
    { token: quarter, expiresIn: end },
    { token: quarter, expires: 15 },
    { token: jwt({ iat: now, exp: end }) },
    { token: 'a', expiresIn: end },
    { token: 'a', expiresIn: end / 1000 },
    { token: 'a', expiresIn: '15m' },
    { token: 'a', ExpiresIn: '15 Minutes' },
    { token: 'a', expiresIn: '0.25h' },
    { token: 'a', expiresIn: '900s' },
    { token: 'a', expiresIn: '900000ms' },
    { token: 'a', expiresIn: 'PT15M' },
    { token: 'a', expiresAt: '2030-01-01T00:15:00.000Z' },
    { token: 'a', expiration: '2030-01-01T08:15:00+08:00' },
    { token: 'a', expires: 'Tue, 01 Jan 2030 00:15:00 GMT' },
    { data: { token: 'a', expires_at: `${end / 1000}` } },
    { data: { token: 'a', expireAt: end } },
  ]) {
    it(`is 15 minutes by ${JSON.stringify(body)}`, async () =>
      expect([lifetimeOf(await browser.signedIn(body)), warnings()]).toEqual([15 * MINUTE, '']));
  }

  for (const expiresIn of ['1 month', '2030-01-01 00:15:00', 'soon', {}]) {
    it(`is unknown by ${JSON.stringify(expiresIn)}, and dev mode says so`, async () => {
      expect(lifetimeOf(await browser.signedIn({ token: 'a', expiresIn }))).toBeNull();
      expect(warnings()).toContain('lifetime could not be read');
    });
  }

  it("is what the reply says, if that is not the JWT's in another unit", async () =>
    expect(lifetimeOf(await browser.signedIn({ token: quarter, expiresIn: 86_400 }))).toBe(
      1440 * MINUTE,
    ));

  it("counts a date from the server's clock", async () => {
    browser.clock.jump(300 * MINUTE);
    const tab = await browser.open();
    await tab.login({ token: 'a', expiresAt: end }, {}, { Date: new Date(now).toUTCString() });
    expect(lifetimeOf(tab)).toBe(15 * MINUTE);
  });

  for (const skew of [0, -300 * MINUTE, 7 * MINUTE, 300 * MINUTE]) {
    for (const [name, iatAfter] of [
      ["the first login's", () => 0],
      ["the last refresh's", (ms) => ms - 10 * MINUTE],
    ] as const) {
      it(`does not grow with ${name} iat, on a clock that is ${skew / MINUTE} minutes off`, async () => {
        browser.clock.jump(skew);
        const tab = await browser.signedIn({ token: quarter, refreshToken: 'r' });
        for (let ms = 10 * MINUTE; ms < 50 * MINUTE; ms += 10 * MINUTE) {
          await browser.clock.advance(10 * MINUTE);
          track(tab.auth.refresh());
          await settle();
          const token = jwt({ iat: (now + iatAfter(ms)) / 1000, exp: (end + ms) / 1000 });
          await browser.network.one(REFRESH).reply(200, { token });
          expect(lifetimeOf(tab)).toBe(15 * MINUTE);
        }
      });
    }
  }

  it('grows if the server really hands out a longer one', async () => {
    const tab = await browser.signedIn({ token: quarter, refreshToken: 'r' });
    track(tab.auth.refresh());
    await settle();
    const token = jwt({ iat: now / 1000, exp: now / 1000 + 3600 });
    await browser.network.one(REFRESH).reply(200, { token });
    expect(lifetimeOf(tab)).toBe(60 * MINUTE);
  });
});
