import fc from 'fast-check';
import { settle } from '../../spec/fake-clock';
import { Exchange } from '../../spec/fake-network';
import { runs } from '../../spec/property-runs';
import { LOGIN, REFRESH, Tab, World, track } from '../../spec/world';

const tab = fc.nat(2);
const pick = fc.nat(7);
const step = fc.oneof(
  { weight: 2, arbitrary: fc.record({ do: fc.constant('login'), tab }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constantFrom('logout', 'reload', 'online'), tab }) },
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

/** Plays one schedule against three clients. A token is `<sign-in>.<generation>`. */
class Run {
  readonly world = new World();
  readonly outcomes: { settled: boolean }[] = [];
  readonly faults: string[] = [];
  readonly answered = new Set<string>();
  readonly loggedOut = new Set<string>();
  readonly refused = new Set<string>();
  tabs: Tab[] = [];
  /** The sign-in that each request was made under, by URL. */
  readonly owners = new Map<string, string | undefined>();
  /** The sign-in that the tabs should hold, unless the server has refused it. */
  expected?: string;
  count = 0;
  rotations = 0;

  async play(steps: any[]) {
    this.world.network.onRequest = (exchange) => this.check(exchange);
    this.tabs = [0, 1, 2].map(() => this.world.start());
    for (const next of [{ do: 'login', tab: 0 }, { do: 'answer', pick: 0, how: 'ok' }, ...steps]) {
      await this.take(next);
      await settle();
      this.checkSessions();
    }
    await this.world.clock.advance(30_000);
    this.checkSessions();
    if (this.outcomes.some(({ settled }) => !settled)) this.faults.push('A promise never settled.');
    this.tabs.forEach((each) => each.close());
    await this.world.clock.advance(0);
    if (this.world.clock.pending) this.faults.push('A timer outlived its injector.');
  }

  async take(next) {
    const { auth } = this.tabs[next.tab ?? 0];
    const { clock, network } = this.world;
    switch (next.do) {
      case 'login':
        return this.outcomes.push(track(auth.login({}).then(() => (this.expected = auth.user()))));
      case 'logout':
        if (this.expected) this.loggedOut.add(this.expected);
        this.expected = undefined;
        return this.outcomes.push(track(auth.logout()));
      case 'refresh':
        return this.outcomes.push(track(auth.refresh()));
      case 'token':
        return this.outcomes.push(track(auth.getAccessToken()));
      case 'request':
        this.owners.set(`/api/${++this.count}`, this.expected);
        return this.tabs[next.tab].get(`/api/${this.count}`);
      case 'reload':
        // The old app's refresh stays open, so a later step may answer it.
        this.tabs[next.tab].close();
        await settle();
        return (this.tabs[next.tab] = this.world.start());
      case 'online':
        return this.world.dispatch('online');
      case 'wait':
        return clock.advance(next.ms);
      case 'jump':
        return clock.jump(next.ms);
      default:
        return this.answer(network.open()[next.pick % network.open().length], next.how);
    }
  }

  answer(exchange: Exchange | undefined, how: string) {
    if (!exchange) return;
    const { url, body } = exchange.request;
    if (how === 'lost' || how === 'down') return exchange.reply(how === 'lost' ? 0 : 503);
    const grant = (user: string) => ({
      access_token: `${user}.${++this.count}`,
      refresh_token: `${user}.${this.count}`,
      expires_in: 100,
      user,
    });
    if (url.endsWith(REFRESH)) {
      const [user] = body.refresh_token.split('.');
      if (how === 'refused') this.refused.add(user);
      // A refusal that comes after the client gave up and asked again is no answer to go by.
      const retried =
        this.world.network
          .sent(REFRESH)
          .filter(({ request }) => request.body.refresh_token === body.refresh_token)
          .at(-1) !== exchange;
      if (how === 'ok' || !retried) this.answered.add(body.refresh_token);
      if (how === 'ok') this.rotations++;
      return exchange.reply(how === 'ok' ? 200 : 401, grant(user));
    }
    return exchange.reply(
      how === 'ok' ? 200 : 401,
      url.endsWith(LOGIN) ? grant(`user${++this.count}`) : {},
    );
  }

  check({ request, token }: Exchange) {
    if (request.url.endsWith(REFRESH) && this.answered.has(request.body.refresh_token)) {
      this.faults.push('An answered refresh token was sent again.');
    }
    const owner = this.owners.get(request.url);
    if (token && this.owners.has(request.url) && token.split('.')[0] !== owner) {
      this.faults.push(`A request of ${owner} carried ${token}.`);
    }
  }

  checkSessions() {
    for (const { auth } of this.tabs) {
      if (auth.status() === 'restoring') continue;
      if (this.loggedOut.has(auth.user()))
        this.faults.push('A session came back after its logout.');
      const mayBeOver = !auth.user() && this.refused.has(this.expected!);
      if (auth.user() !== (this.expected ?? null) && !mayBeOver)
        this.faults.push(`A tab holds ${auth.user()}, not ${this.expected}.`);
    }
  }
}

describe('any schedule of commands, replies and clock changes', () => {
  it('keeps the promises of the session', async () => {
    let rotations = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(step, { maxLength: 40, size: 'max' }),
        fc.double({ min: 0, max: 1, noNaN: true }),
        async (steps, jitter) => {
          const random = Math.random;
          const run = new Run();
          Math.random = () => jitter;
          try {
            await run.play(steps);
          } finally {
            Math.random = random;
            run.world.end();
          }
          rotations += run.rotations;
          if (run.faults.length) throw new Error(run.faults[0]);
        },
      ),
      { ...runs, includeErrorInReport: true },
    );
    expect(rotations).toBeGreaterThan(runs.numRuns / 4);
  }, 3_600_000);
});
