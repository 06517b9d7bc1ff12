import fc from 'fast-check';
import { Browser, Flight } from '../spec/browser';
import { loadWorkerScript } from '../spec/fake-worker';
import { MortalPage } from '../spec/mortal-page';
import { runs } from '../spec/property-runs';
import { ALL_SET_UPS, SetUp } from '../spec/set-ups';
import { PASSWORD } from '../spec/strict-server';
import { World, track } from '../spec/world';

const tab = fc.nat(2);
const user = fc.constantFrom('admin', 'editor');
const action = (weight: number, names: string[], fields = {}) => ({
  weight,
  arbitrary: fc.record({ do: fc.constantFrom(...names), ...fields }),
});
const step = fc.oneof(
  action(3, ['login', 'login', 'actAs', 'signInElsewhere'], { tab, user }),
  action(2, ['logout', 'reload', 'reload'], { tab }),
  action(7, ['request', 'request', 'invalid', 'refresh', 'reloadUser', 'password'], { tab }),
  action(3, ['changeRoles', 'changeRoles', 'expireTokens']),
  action(10, ['land', 'land', 'land', 'land', 'land', 'lose'], { pick: fc.nat(7) }),
  action(3, ['landAll']),
  action(2, ['wait'], { ms: fc.constantFrom(1, 300, 1000, 10_000, 80_000) }),
);

/** How long a page that has died is waited for. A cookie that comes later may replace any other. */
const GRACE_MS = 2000;

/** Plays one schedule against three pages. A role is a number, which goes up with each change. */
class Run {
  readonly world = new World();
  readonly browser: Browser;
  readonly faults: string[] = [];
  readonly outcomes: { page: MortalPage; outcome: { settled: boolean } }[] = [];
  readonly landed: Flight[] = [];
  pages: MortalPage[] = [];
  version = 0;
  changesOfUser = 0;
  /** Whether the cookie may be another user's, with no fault of the library. */
  mayCookieStray = false;

  constructor(readonly setUp: SetUp) {
    this.browser = new Browser(this.world, setUp);
    this.browser.latency = () => Infinity;
    this.browser.onFlight = (flight) => this.checkCaller(flight);
    this.changeRoles();
  }

  async play(steps: [action: any, thenMs: number][]) {
    this.pages = [0, 1, 2].map(() => this.open());
    this.login({ tab: 0, user: 'admin' });
    await this.landAll();
    for (const [next, thenMs] of steps) {
      await this[next.do](next);
      await this.world.clock.advance(thenMs);
      this.checkStore();
    }
    await this.landAll();
    await this.wait({ ms: 40_000 });
    await this.checkAtRest();
  }

  open() {
    const { browser, world } = this;
    const features = browser.features({ holdMs: 20_000, when: () => true });
    const page = new MortalPage(world, browser.config, features, (own) => [
      browser.backend((request) => own.handle(request)),
    ]);
    const { auth } = page.tab;
    let last: string | null = null;
    auth.events$.subscribe(() => {
      if (last && auth.userId() && auth.userId() !== last) this.changesOfUser++;
      last = auth.userId();
    });
    return page;
  }

  command(tab: number, give: (auth) => Promise<unknown>) {
    const page = this.pages[tab];
    this.outcomes.push({ page, outcome: track(give(page.tab.auth)) });
  }

  login({ tab, user }) {
    this.command(tab, (auth) => auth.login({ username: user, password: PASSWORD }));
  }

  actAs({ tab, user }) {
    this.command(tab, (auth) => auth.updateWith({ url: '/act-as', body: { username: user } }));
  }

  password({ tab }) {
    this.command(tab, (auth) => {
      const body = { owner: auth.userId(), change: { new_password: PASSWORD } };
      return auth.updateWith({ url: '/password', body });
    });
  }

  logout = ({ tab }) => this.command(tab, (auth) => auth.logout());
  refresh = ({ tab }) => this.command(tab, (auth) => auth.refresh());
  reloadUser = ({ tab }) => this.command(tab, (auth) => auth.reloadUser());
  invalid = ({ tab }) => this.request({ tab }, '/api/invalid');
  expireTokens = () => this.browser.server.expireTokens();

  signInElsewhere({ user }) {
    if (this.setUp.session === 'token') return;
    this.browser.signInElsewhere(user);
    this.mayCookieStray = true;
  }

  reload({ tab }) {
    this.pages[tab].die();
    this.pages[tab] = this.open();
  }

  changeRoles() {
    const roles = [`${++this.version}`];
    Object.assign(this.browser.server.roles, { admin: roles, editor: roles });
  }

  request({ tab }, url = '/api/data') {
    const { auth, http } = this.pages[tab].tab;
    const owner = auth.userId();
    const checkReader = (body) => {
      const reader = auth.userId();
      if (body?.owner && reader && body.owner !== reader)
        this.faults.push(`An answer for ${body.owner} reached ${reader}.`);
    };
    http.post(url, { owner }).subscribe({
      next: checkReader,
      error: ({ error }) => checkReader(error),
    });
  }

  land({ pick }, how: 'land' | 'lose' = 'land') {
    const { flights } = this.browser;
    const flight = flights[pick % flights.length];
    if (!flight) return;
    const isLate = Date.now() - flight.sentAt >= GRACE_MS;
    const isOrphan = !this.pageOf(flight) && flight.answer.cookie !== undefined;
    if (isLate || isOrphan || how === 'lose') this.mayCookieStray = true;
    if (how === 'land' && !isLate) this.landed.push(flight);
    return this.browser[how](flight);
  }

  lose = (next) => this.land(next, 'lose');

  async landAll() {
    for (let calls = 0; calls < 200; calls++) {
      await this.world.clock.advance(60);
      if (!this.browser.flights.length) return;
      await this.land({ pick: 0 });
    }
    this.faults.push('The calls never end.');
  }

  /** After the first seconds, the server answers promptly. */
  async wait({ ms }) {
    for (let left = ms, stride = 1000; left > 0; left -= stride, stride *= 2) {
      await this.world.clock.advance(Math.min(left, stride));
      if (ms > 10_000) await this.landAll();
    }
  }

  pageOf({ exchange }: Flight) {
    return this.pages.find(({ exchanges }) => exchanges.includes(exchange));
  }

  checkCaller({ exchange, answer }: Flight) {
    const owner = exchange.request.body?.owner;
    if (owner && answer.caller && answer.caller !== owner)
      this.faults.push(`A request of ${owner} was sent as ${answer.caller}.`);
  }

  checkStore() {
    const tokens = this.setUp.session === 'token' ? [] : this.browser.server.secrets;
    const stored = `${this.world.stored} ${JSON.stringify(localStorage)} ${document.cookie}`;
    if ([PASSWORD, ...tokens].some((secret) => stored.includes(secret)))
      this.faults.push('A secret was stored.');
  }

  async checkAtRest() {
    const { network } = this.world;
    if (this.outcomes.some(({ page, outcome }) => !page.isDead && !outcome.settled))
      this.faults.push('A promise never settled.');

    const before = network.all.length;
    await this.wait({ ms: 60_000 });
    if (network.all.length > before + 8) this.faults.push('Pages at rest keep calling.');

    await this.world.dispatch('online');
    for (const tab of [0, 1, 2]) {
      this.request({ tab });
      await this.landAll();
    }
    const open = this.pages.map(({ tab }) => tab.auth).filter((auth) => !auth.isLocked());
    const views = new Set(open.map((auth) => `${auth.status()} ${auth.userId()} ${auth.roles()}`));
    if (views.size > 1) this.faults.push(`The pages disagree: ${[...views].join('; ')}.`);
    const [shown] = open;
    if (!shown?.isAuthenticated()) return;

    const { signIn } = this.landed.at(-1)!.answer;
    const told = this.landed.filter((each) => each.answer.signIn === signIn && this.pageOf(each));
    const newest = Math.max(...told.map(({ answer }) => Number(answer.roles ?? 0)));
    if (!(Number(shown.roles()) >= newest))
      this.faults.push(`The roles are [${shown.roles()}], after a reply with [${newest}].`);

    const id = shown.userId();
    this.reload({ tab: 0 });
    await this.landAll();
    const next = this.pages[0].tab.auth.userId();
    if (next !== id && !this.mayCookieStray) this.faults.push(`A reload made ${id} ${next}.`);
  }
}

describe('any schedule in any set-up', () => {
  beforeAll(loadWorkerScript);

  it('keeps users apart, rights current, tabs agreed, calls bounded and secrets unstored', async () => {
    spyOn(console, 'warn').and.callFake(() => (console.warn as jasmine.Spy).calls.reset());
    let changesOfUser = 0;
    const numRuns = Math.ceil(runs.numRuns / 2);
    await fc.assert(
      fc.asyncProperty(
        fc.noBias(fc.constantFrom(...ALL_SET_UPS)),
        fc.array(fc.tuple(step, fc.constantFrom(0, 50)), { maxLength: 30, size: 'max' }),
        fc.double({ min: 0, max: 1, noNaN: true }),
        async (setUp, steps, jitter) => {
          const random = Math.random;
          const run = new Run(setUp);
          Math.random = () => jitter;
          try {
            await run.play(steps);
          } finally {
            Math.random = random;
            run.pages.forEach((page) => page.die('crash'));
            run.browser.close();
            run.world.end();
          }
          changesOfUser += run.changesOfUser;
          if (run.faults.length) throw new Error(run.faults[0]);
        },
      ),
      { ...runs, numRuns, includeErrorInReport: true },
    );
    expect(changesOfUser).toBeGreaterThan(numRuns / 10);
  }, 3_600_000);
});
