import fc from 'fast-check';
import { withReauthentication } from 'ngx-bearer';
import { FakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { Exchange } from '../../../spec/fake-network';
import { LOGIN, LOGOUT, REFRESH } from '../../../spec/grants';
import { MortalPage } from '../../../spec/mortal-page';
import { track } from '../../../spec/outcomes';
import { runs } from '../../../spec/property-runs';

// A property test: it draws the order of commands, replies, clock changes and deaths of pages.

const tab = fc.nat(2);
const pick = fc.nat(7);
const step = fc.oneof(
  { weight: 2, arbitrary: fc.record({ do: fc.constant('login'), tab }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constantFrom('logout', 'reload', 'online'), tab }) },
  {
    weight: 1,
    arbitrary: fc.record({ do: fc.constant('doom'), tab, writes: fc.nat(2), lands: fc.boolean() }),
  },
  { weight: 1, arbitrary: fc.record({ do: fc.constant('reload-in-refresh') }) },
  {
    weight: 6,
    arbitrary: fc.record({ do: fc.constantFrom('request', 'request', 'refresh', 'token'), tab }),
  },
  {
    weight: 10,
    arbitrary: fc.record({
      do: fc.constant('answer'),
      pick,
      how: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'refused', 'lost', 'down'),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({ do: fc.constant('wait'), ms: fc.constantFrom(1, 900, 10_000, 80_000) }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      do: fc.constant('jump'),
      ms: fc.constantFrom(-3_600_000, -5000, 5000, 3_600_000),
    }),
  },
);

/** Sign-ins belong to one of two people, or to someone whose id is unknown. */
const personOf = (signIn?: string) =>
  signIn && ([0, 1, 0, null][Number(signIn.slice(4)) % 4] ?? signIn);

/** Plays one schedule against three pages, of which two lock. A token is `<sign-in>.<generation>`. */
class Run {
  readonly browser = new FakeBrowser();
  readonly outcomes: { page: MortalPage; outcome: { settled: boolean } }[] = [];
  readonly faults: string[] = [];
  readonly answered = new Set<string>();
  readonly loggedOut = new Set<string>();
  readonly refused = new Set<string>();
  /** The lease under which each refresh was sent. */
  readonly leases = new Map<Exchange, string | undefined>();
  pages: MortalPage[] = [];
  /** The sign-in that each request was made under, by URL. */
  readonly owners = new Map<string, string | undefined>();
  /** The sign-in that the pages should hold, unless the server has refused it. */
  expected?: string;
  /** A login whose page died before the app was told of it. It may or may not have been saved. */
  untold?: string;
  count = 0;
  rotations = 0;
  deaths = 0;
  /** Requests that went out under a later sign-in of their user. */
  resumed = 0;

  async play(steps: any[]) {
    this.browser.network.onRequest = (exchange) => this.check(exchange);
    this.pages = [0, 1, 2].map((index) => this.open(index));
    for (const next of [{ do: 'login', tab: 0 }, { do: 'answer', pick: 0, how: 'ok' }, ...steps]) {
      await this.take(next);
      await this.reopenDeadPages();
      this.checkSessions();
    }
    await this.browser.clock.advance(30_000);
    await this.reopenDeadPages();
    this.checkSessions();
    if (this.outcomes.some(({ page, outcome }) => !page.isDead && !outcome.settled))
      this.faults.push('A promise never settled.');
    this.pages.forEach(({ tab }) => tab.close());
    await this.browser.clock.advance(0);
    if (this.browser.clock.pending) this.faults.push('A timer outlived its injector.');
  }

  open(index: number) {
    const lock = withReauthentication({ holdMs: 20_000, when: () => true });
    const readIdentity = ({ login }) => {
      const person = personOf(login.user);
      return { user: login.user, id: person === login.user ? null : person };
    };
    const config = { contract: { readIdentity } };
    const page = new MortalPage(this.browser, config, index < 2 ? [lock] : []);
    const { auth } = page.tab;
    auth.events$.subscribe(({ type }) => {
      // The same user's return to a locked page is announced as `refreshed`.
      const isSignIn =
        type === 'signed-in' || (type === 'refreshed' && auth.user() === this.untold);
      if (isSignIn && !this.loggedOut.has(auth.user())) this.expected = auth.user();
    });
    return page;
  }

  async reopenDeadPages() {
    await settle();
    while (this.pages.some(({ isDead }) => isDead)) {
      this.deaths++;
      this.pages = this.pages.map((page, index) => (page.isDead ? this.open(index) : page));
      await settle();
      // The other pages may not have heard of the dead one's last write.
      await this.browser.dispatch('pageshow');
    }
    if (this.untold && this.browser.stored?.includes(`"${this.untold}.`))
      this.expected = this.untold;
    this.untold = undefined;
  }

  async take(next) {
    const page = this.pages[next.tab ?? 0];
    const { auth } = page.tab;
    const { clock, network } = this.browser;
    const watch = (promise) => this.outcomes.push({ page, outcome: track(promise) });
    switch (next.do) {
      case 'login':
        return watch(auth.login({}));
      case 'logout':
        if (this.expected) this.loggedOut.add(this.expected);
        this.expected = undefined;
        return watch(auth.logout());
      case 'refresh':
        return watch(auth.refresh());
      case 'token':
        return watch(auth.getAccessToken());
      case 'request':
        return this.request(page);
      case 'reload':
        return page.die();
      case 'doom':
        return page.dieAfter(next.writes, next.lands);
      case 'reload-in-refresh':
        return this.reloadInRefresh();
      case 'online':
        return this.browser.dispatch('online');
      case 'wait':
        return clock.advance(next.ms);
      case 'jump':
        return clock.jump(next.ms);
      default:
        return this.answer(network.open()[next.pick % network.open().length], next.how);
    }
  }

  request({ tab }: MortalPage) {
    const owner = tab.auth.isLocked() ? tab.auth.user() : this.expected;
    this.owners.set(`/api/${++this.count}`, owner);
    const onReply = () => {
      const reader = tab.auth.user();
      if (owner && reader && wasSignedIn && personOf(reader) !== personOf(owner))
        this.faults.push(`A reply for ${owner} reached ${reader}.`);
    };
    const wasSignedIn = tab.auth.isAuthenticated();
    tab.http.get(`/api/${this.count}`).subscribe({ next: onReply, error: () => undefined });
  }

  pageOf(exchange?: Exchange) {
    return this.pages.find(({ exchanges }) => exchanges.includes(exchange!));
  }

  /** Kills the page whose refresh is the latest, and sees that its successor does not wait for it. */
  async reloadInRefresh() {
    const { clock, network } = this.browser;
    const latest = network.sent(REFRESH).at(-1);
    const index = this.pages.indexOf(this.pageOf(latest)!);
    if (index < 0 || !network.open().includes(latest!)) return;
    this.pages[index].die();
    await this.reopenDeadPages();
    const outcome = track(this.pages[index].tab.auth.refresh());
    await clock.advance(1000);
    const isUnderWay = network.open(REFRESH).some((exchange) => this.pageOf(exchange));
    if (!outcome.settled && !isUnderWay) this.faults.push('A page waited for one that is gone.');
  }

  async answer(exchange: Exchange | undefined, how: string) {
    if (!exchange) return;
    const { url } = exchange.request;
    if (how === 'lost' || how === 'down') return exchange.reply(how === 'lost' ? 0 : 503);
    if (url.endsWith(REFRESH)) return this.answerRefresh(exchange, how);
    if (how !== 'ok' || !url.endsWith(LOGIN)) return exchange.reply(how === 'ok' ? 200 : 401, {});
    this.untold = `user${++this.count}`;
    return exchange.reply(200, this.grant(this.untold));
  }

  async answerRefresh(exchange: Exchange, how: string) {
    const { network } = this.browser;
    const token = exchange.request.body.refresh_token;
    const [user] = token.split('.');
    if (how === 'refused') this.refused.add(user);
    else this.rotations++;
    // A refusal that comes after the client gave up, and asked again or set out to, is no answer to go by.
    const isLatest =
      this.leases.get(exchange) === this.lease &&
      network
        .sent(REFRESH)
        .filter(({ request }) => request.body.refresh_token === token)
        .at(-1) === exchange;
    const page = this.pageOf(exchange);
    if (page && !page.isDoomed && (how === 'ok' || isLatest)) this.answered.add(token);

    const grant = this.grant(user);
    await exchange.reply(how === 'ok' ? 200 : 401, grant);
    const isRevoked = network.sent(LOGOUT).some((call) => call.token === grant.access_token);
    if (how === 'ok' && page && !page.isDead && this.loggedOut.has(user) && !isRevoked)
      this.faults.push('A token that came after the logout was left alive.');
  }

  grant(user: string) {
    const token = `${user}.${++this.count}`;
    return { access_token: token, refresh_token: token, expires_in: 100, user };
  }

  get lease() {
    return /"holder":\{[^}]*/.exec(this.browser.stored ?? '')?.[0];
  }

  check(exchange: Exchange) {
    const { request, token } = exchange;
    this.leases.set(exchange, this.lease);
    if (request.url.endsWith(REFRESH) && this.answered.has(request.body.refresh_token)) {
      this.faults.push('An answered refresh token was sent again.');
    }
    const owner = this.owners.get(request.url);
    if (!token || !this.owners.has(request.url)) return;
    const [signIn] = token.split('.');
    if (signIn !== owner) this.resumed++;
    if (personOf(signIn) !== personOf(owner))
      this.faults.push(`A request of ${owner} carried ${token}.`);
  }

  checkSessions() {
    for (const { auth } of this.pages.map(({ tab }) => tab)) {
      if (auth.status() === 'restoring' || (auth.isLocked() && !this.browser.stored)) continue;
      if (this.loggedOut.has(auth.user()))
        this.faults.push('A session came back after its logout.');
      const mayBeOver = !auth.user() && this.refused.has(this.expected!);
      if (auth.user() !== (this.expected ?? null) && !mayBeOver)
        this.faults.push(`A page holds ${auth.user()}, not ${this.expected}.`);
    }
  }
}

describe('any schedule of commands, replies, clock changes and dying pages', () => {
  it('keeps the promises of the session', async () => {
    let [rotations, deaths, resumed] = [0, 0, 0];
    await fc.assert(
      fc.asyncProperty(
        fc.array(step, { maxLength: 40, size: 'max' }),
        fc.double({ min: 0, max: 1, noNaN: true }),
        fc.boolean(),
        async (steps, jitter, hasWebLocks) => {
          const random = Math.random;
          const run = new Run();
          if (hasWebLocks) run.browser.useWebLocks();
          Math.random = () => jitter;
          try {
            await run.play(steps);
          } finally {
            Math.random = random;
            run.pages.forEach((page) => page.die('crash'));
            run.browser.end();
          }
          rotations += run.rotations;
          deaths += run.deaths;
          resumed += run.resumed;

          if (run.faults.length) throw new Error(run.faults[0]);
        },
      ),
      { ...runs, includeErrorInReport: true },
    );
    expect(Math.min(rotations, deaths)).toBeGreaterThan(runs.numRuns / 4);
    expect(resumed).toBeGreaterThan(runs.numRuns / 200);
  }, 3_600_000);
});
