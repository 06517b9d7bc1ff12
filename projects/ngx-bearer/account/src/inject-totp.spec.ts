import { withTracing } from 'ngx-bearer';
import { Totp, injectTotp } from 'ngx-bearer/account';
import { answered, inTab, withAccount } from '../../spec/account-tab';
import { FakeBrowser, useFakeBrowser, warnings } from '../../spec/fake-browser';
import { grant } from '../../spec/grants';
import { grantFor } from '../../spec/routed-tab';
import { Tab } from '../../spec/tab';

describe('injectTotp', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  let totp: Totp;
  let trace: unknown[];
  useFakeBrowser((fresh) => (browser = fresh));
  const run = (command: Promise<unknown>, status: number, body?: unknown) =>
    answered(browser.network, command, [status, body]);

  beforeEach(async () => {
    trace = [];
    const tracing = withTracing(({ entries$ }) => entries$.subscribe((entry) => trace.push(entry)));
    tab = await browser.signedIn(
      grant(1, { user: { id: 'editor', email: 'a b@example.test' } }),
      {},
      [withAccount(), tracing],
    );
    totp = inTab(tab, injectTotp);
  });

  async function turnOn() {
    await run(totp.begin(), 200, { key: 'THE KEY', recoveryCodes: ['spare'] });
    await run(totp.confirm({ code: '123-456' }), 204);
  }

  it('adds the facts up, keeps the secret at a wrong code, and stores and traces none of them', async () => {
    await run(totp.begin(), 200, { key: 'THE KEY', recoveryCodes: ['spare'], token: 'no-token' });
    const host = location.hostname;
    const secret = {
      key: 'THE KEY',
      uri: `otpauth://totp/${host}:a%20b%40example.test?secret=THEKEY&issuer=${host}`,
    };
    expect(
      await run(totp.confirm({ code: '999999' }), 422, { message: '999999 is wrong' }),
    ).toBeFalse();
    expect([totp.secret(), totp.recoveryCodes()]).toEqual([secret, null]);
    await run(totp.confirm({ code: '123-456' }), 204);
    expect(browser.network.all.at(-1)!.request.body).toEqual({ code: '123456' });
    expect([totp.isOn(), totp.secret(), totp.recoveryCodes(), tab.auth.accessToken()]).toEqual([
      true,
      null,
      ['spare'],
      'a1',
    ]);
    expect(browser.stored + JSON.stringify(trace)).not.toMatch(/THE KEY|spare|999999|123456/);
    await run(totp.turnOff(), 204);
    expect([totp.isOn(), totp.secret(), totp.recoveryCodes()]).toEqual([false, null, null]);
  });

  it('loads by a GET with the token, and names the fix for a begin without a key', async () => {
    await run(totp.load(), 200, { isOn: false });
    const { request, token } = browser.network.all.at(-1)!;
    expect([request.method, token, totp.isOn()]).toEqual(['GET', 'a1', false]);
    expect([await run(totp.begin(), 200, { secret: 'KEY' }), warnings()]).toEqual([
      false,
      jasmine.stringContaining('gave no key or uri'),
    ]);
  });

  for (const [what, step, codes] of [
    ['the server ends the session', () => run(tab.auth.refresh(), 401), ['spare']],
    ['the same user signs in', () => tab.login(grantFor('editor', 2)), ['spare']],
    ['the user logs out', () => run(tab.auth.logout(), 204), null],
    ['another user signs in', () => tab.login(grantFor('admin', 2)), null],
  ] as const) {
    it(`${codes ? 'keeps' : 'drops'} the recovery codes when ${what}`, async () => {
      await turnOn();
      await step();
      expect(totp.recoveryCodes()).toEqual(codes);
    });
  }
});
