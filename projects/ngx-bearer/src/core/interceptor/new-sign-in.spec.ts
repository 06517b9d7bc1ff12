import { firstValueFrom } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { REFRESH } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { grantFor } from '../../../spec/routed-tab';

describe('a save whose token is refused just after a login in another tab', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  for (const hasHeard of [true, false]) {
    for (const [user, tokens] of [
      ['editor', ['a1', 'a2']],
      ['admin', ['a1']],
    ] as const) {
      it(`goes with ${tokens} if ${user} signs in after editor, and the tab has ${hasHeard ? '' : 'not '}heard`, async () => {
        const { network } = browser;
        const tab = await browser.signedIn(grantFor('editor', 1));
        const other = await browser.open();
        const save = track(firstValueFrom(tab.http.post('/api/data', {})));
        browser.messagesArrive = hasHeard;
        await other.login(grantFor(user, 2));
        await network.one('/data').reply(401);
        await network.open('/data')[0]?.reply(200, 'saved');
        expect(network.sent('/data').map(({ token }) => token)).toEqual([...tokens]);
        expect(save.value ?? save.error.status).toBe(user === 'editor' ? 'saved' : 401);
        expect(network.sent(REFRESH)).toEqual([]);
      });
    }
  }
});
