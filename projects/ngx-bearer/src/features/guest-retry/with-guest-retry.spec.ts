import { withGuestRetry, withReauthentication } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('withGuestRetry', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const tokens = () => browser.network.sent('/data').map(({ token }) => token);
  const signedIn = (...more) => browser.signedIn(grant(1), {}, [withGuestRetry(), ...more]);

  async function refuse(refreshStatus = 401) {
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(refreshStatus, grant(2));
  }

  for (const status of [200, 401]) {
    it(`sends a GET once more, bare, and the caller gets its ${status}`, async () => {
      const outcome = (await signedIn()).get();
      await refuse();
      await browser.network.one('/data').reply(status, 'public');
      expect([tokens(), outcome.value ?? outcome.error.status]).toEqual([
        ['a1', null],
        status === 200 ? 'public' : 401,
      ]);
    });
  }

  it('sends no write again', async () => {
    const outcome = track(firstValueFrom((await signedIn()).http.post('/api/data', {})));
    await refuse();
    expect([tokens(), outcome.error.status]).toEqual([['a1'], 401]);
  });

  it("leaves alone a guest's 401, and one that the session outlives", async () => {
    const tab = await signedIn();
    tab.get();
    await refuse(200);
    await browser.network.one('/data').reply(401);
    tab.auth.logout();
    tab.get();
    await browser.network.one('/data').reply(401);
    expect(tokens()).toEqual(['a1', 'a2', null]);
  });

  it('leaves a locked page to hold the request', async () => {
    const outcome = (await signedIn(withReauthentication({ when: () => true }))).get();
    await refuse();
    expect([tokens(), outcome.settled]).toEqual([['a1'], false]);
  });
});
