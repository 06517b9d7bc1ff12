import { injectStepUp } from 'ngx-bearer';
import { inTab } from '../spec/account-tab';
import { BootstrappedTab } from '../spec/bootstrapped-tab';
import { FakeBrowser, useFakeBrowser } from '../spec/fake-browser';
import { loadWorkerScript } from '../spec/fake-worker';
import { LOGOUT, REFRESH } from '../spec/grants';
import { track } from '../spec/outcomes';
import { ServerLink, Flight, IDLE_MS } from '../spec/server-link';
import { everyPair, nameOf } from '../spec/set-ups';
import { LIFETIME_MS, PASSWORD } from '../spec/strict-server';

// A pairwise test: the session's behaviour is written once, and runs on each row of a table of set-ups.
for (const setUp of everyPair()) {
  describe(`an ordinary day (${nameOf(setUp)})`, () => {
    let browser: FakeBrowser;
    let link: ServerLink;
    let first: BootstrappedTab;
    let second: BootstrappedTab;
    let flights: Flight[];
    beforeAll(loadWorkerScript);
    useFakeBrowser((fresh) => (browser = fresh));

    const rest = (ms = 500) => browser.clock.advance(ms);
    const both = <T>(read: (app: BootstrappedTab) => T) => [first, second].map(read);
    const refreshes = () => browser.network.sent(REFRESH).length;

    async function open(url: string) {
      const app = await BootstrappedTab.open(link, url);
      await rest();
      return app;
    }

    beforeEach(async () => {
      link = new ServerLink(browser, setUp);
      flights = [];
      link.onFlight = (flight) => flights.push(flight);
      if (setUp.oldSession) link.signInByOldCode('admin');
      first = await open('/admin');
      if (!setUp.oldSession) first.signIn('admin');
      await rest();
      second = await open('/notes');
    });

    afterEach(() => {
      const sentAsAnother = flights.filter(({ exchange, answer }) => {
        const owner = exchange.request.body?.owner;
        return owner && answer.caller && answer.caller !== owner;
      });
      const secrets = [PASSWORD, ...(setUp.session === 'token' ? [] : link.server.secrets)];
      expect(sentAsAnother.map(({ exchange }) => exchange.request.url)).toEqual([]);
      expect(secrets.filter((secret) => browser.stored?.includes(secret))).toEqual([]);
      expect(link.server.reuses).toBe(0);
      link.close();
    });

    it('a new tab changes nothing in the open ones', async () => {
      const pages = both(({ page }) => page);
      const third = await open('/admin');
      expect([third.pageOwner, ...both(({ url }) => url)]).toEqual(['admin', '/admin', '/notes']);
      expect(both(({ page }) => page)).toEqual(pages);
    });

    if (setUp.stepUp) {
      it('a held request goes after the answer, and never as the next user', async () => {
        const stepUp = inTab(first, injectStepUp);
        const own = first.post('/api/sensitive');
        await rest();
        track(stepUp.answer({ password: PASSWORD }));
        await rest();
        expect(own.value).toEqual({ owner: 'admin' });
        first.post('/api/sensitive');
        await rest();
        second.signIn('editor');
        await rest(2000);
        expect({ sent: browser.network.sent('/sensitive').length, step: stepUp.step() }).toEqual({
          sent: 3,
          step: null,
        });
      });
    }

    const hasToken = setUp.session !== 'cookie session';

    it('tabs share one refresh, if they have a token that has expired', async () => {
      const [pages, before] = [both(({ page }) => page), refreshes()];
      browser.clock.jump(LIFETIME_MS);
      const outcomes = [...both((app) => app.post()), ...both((app) => app.get())];
      await rest();
      expect(outcomes.map(({ value }) => value?.owner)).toEqual(Array(4).fill('admin'));
      expect([refreshes() - before, both(({ page }) => page)]).toEqual([hasToken ? 1 : 0, pages]);
    });

    it('a demotion that one tab learns of holds in all, also after a refresh', async () => {
      link.server.roles['admin'] = ['editor'];
      track(setUp.profile ? first.auth.reloadUser() : first.auth.refresh());
      await rest();
      expect(both(({ auth }) => auth.roles())).toEqual([['editor'], ['editor']]);
      track(second.auth.refresh());
      await rest();
      expect(both(({ auth }) => auth.roles())).toEqual([['editor'], ['editor']]);
      expect(both(({ url }) => url)).toEqual(['/', '/notes']);
    });

    it('the next user is the next user, although the last one has a refresh under way', async () => {
      link.latency = ({ url }) => (url.endsWith(hasToken ? REFRESH : '/me') ? 1500 : 20);
      track(first.auth.refresh());
      await rest(100);
      first.auth.logout();
      await rest(100);
      expect(both(({ pageOwner }) => pageOwner)).toEqual([null, null]);
      // The reload waits for that refresh.
      if (!setUp.reload) expect(both(({ url }) => url)).toEqual(['/login', '/login']);
      second.signIn('viewer');
      await rest(5000);
      link.latency = () => 20;
      const reloaded = await open('/admin');
      const outcome = reloaded.get();
      await rest();
      expect([reloaded.url, outcome.value?.owner]).toEqual(['/', 'viewer']);
      expect(both(({ auth }) => [auth.userId(), auth.roles()])).toEqual(
        Array(2).fill(['viewer', []]),
      );
    });

    it("a slow logout does not end the next user's session", async () => {
      link.latency = ({ url }) => (url.endsWith(LOGOUT) ? 1500 : 20);
      first.auth.logout();
      await rest(100);
      second.signIn('editor');
      await rest(3000);
      expect((await open('/notes')).pageOwner).toBe('editor');
    });

    it("a login in another tab builds the page anew, and fails the last user's requests", async () => {
      // Such a login waits for the write, which then ends as its own user's.
      const waits = setUp.session === 'cookie session' && setUp.webLocks;
      link.latency = ({ url }) => (/data/.test(url) ? 800 : /invalid/.test(url) ? 400 : 20);
      const outcomes = [second.get(), second.post('/api/invalid')];
      first.signIn('editor');
      await rest(waits ? 2000 : 1000);
      expect(both(({ pageOwner }) => pageOwner)).toEqual([null, 'editor']);
      // Under the reload, those requests end with their document.
      if (setUp.reload) return expect(second.events).toEqual([]);
      expect(outcomes.map(({ error }) => [error?.status, error?.error?.owner])).toEqual([
        [401, undefined],
        waits ? [422, 'admin'] : [401, undefined],
      ]);
    });

    it('tokens for another user from updateWith are a new sign-in', async () => {
      const outcome = track(
        first.auth.updateWith({ url: '/act-as', body: { username: 'editor' } }),
      );
      await rest();
      expect([outcome.value?.status, second.pageOwner, first.url]).toEqual([200, 'editor', '/']);
      // A new document restores the session, and that is no event.
      expect(both(({ events }) => events.at(-1))).toEqual(
        Array(2).fill(setUp.reload ? undefined : 'signed-in'),
      );
    });

    it('a new password is not stored, and keeps the page', async () => {
      const pages = both(({ page }) => page);
      track(first.auth.updateWith({ url: '/password', body: { new_password: PASSWORD } }));
      await rest();
      expect(both(({ page }) => page)).toEqual(pages);
    });

    if (setUp.session !== 'token') {
      it('a request is not replayed once the cookie has changed hands', async () => {
        link.signInElsewhere('editor');
        link.server.expireTokens();
        const outcome = second.post();
        await rest();
        expect([outcome.value, second.pageOwner, first.url]).toEqual([undefined, 'editor', '/']);
        // Under the reload, the request may end with its document.
        if (outcome.settled || !setUp.reload) expect(outcome.error?.status).toBe(401);
      });

      it('a new tab that finds another user in the cookie takes the open ones along', async () => {
        link.signInElsewhere('editor');
        const third = await open('/notes');
        expect([third.pageOwner, second.pageOwner, first.url]).toEqual(['editor', 'editor', '/']);
        expect(first.auth.roles()).toEqual(['editor']);
      });
    }

    it('a start in an outage is signed in by its first use after it', async () => {
      link.intercept = () => ({ status: 503 });
      browser.clock.jump(LIFETIME_MS);
      const third = await open('/notes');
      link.intercept = undefined;
      await rest(5000);
      const outcome = third.get();
      await rest();
      expect([outcome.value?.owner, third.pageOwner]).toEqual(['admin', 'admin']);
    });

    it('a session that the server ends locks or leaves the page, and its user comes back', async () => {
      const { page } = second;
      link.server.revokeAll();
      const outcome = second.post();
      await rest();
      expect([second.auth.isLocked(), second.page]).toEqual(
        setUp.lock ? [true, page] : [false, ''],
      );
      first.signIn('admin');
      await rest();
      expect([second.pageOwner, first.url]).toEqual(['admin', '/admin']);
      expect(outcome.value?.owner ?? outcome.error?.status).toBe(setUp.lock ? 'admin' : 401);
    });

    it(`a long time without activity ${setUp.idle ? 'ends' : 'keeps'} the session`, async () => {
      await rest(IDLE_MS);
      expect(browser.stored === null).toBe(setUp.idle);
      expect(second.pageOwner).toBe(setUp.idle && !setUp.lock ? null : 'admin');
    });
  });
}
