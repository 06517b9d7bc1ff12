import { runInInjectionContext } from '@angular/core';
import { Router } from '@angular/router';
import fc from 'fast-check';
import { injectStepUp, onUserLeft } from 'ngx-bearer';
import { merge } from 'rxjs';
import { FakeBrowser } from '../spec/fake-browser';
import { FakeDocument } from '../spec/fake-document';
import { loadWorkerScript } from '../spec/fake-worker';
import { REFRESH } from '../spec/grants';
import { MortalPage } from '../spec/mortal-page';
import { track } from '../spec/outcomes';
import { runs } from '../spec/property-runs';
import { ServerLink, Flight, signInByForm } from '../spec/server-link';
import { ALL_SET_UPS, CHOICES, SetUp } from '../spec/set-ups';
import { Answer, PASSWORD } from '../spec/strict-server';

// A property test: it draws a set-up, the users' actions and the faults.

const tab = fc.nat(2);
const user = fc.constantFrom('admin', 'editor');
const action = (weight: number, names: string[], fields = {}) => ({
  weight,
  arbitrary: fc.record({ do: fc.constantFrom(...names), ...fields }),
});
const setUpsByKind = CHOICES.session.map((kind) =>
  ALL_SET_UPS.filter(({ session }) => session === kind),
);
const setUp = fc.noBias(
  fc
    .tuple(fc.nat(2), fc.nat())
    .map(([kind, pick]) => setUpsByKind[kind][pick % setUpsByKind[kind].length]),
);
const step = fc.oneof(
  action(3, ['login', 'login', 'actAs', 'signInElsewhere'], { tab, user }),
  action(2, ['logout', 'reload', 'reload'], { tab }),
  action(7, ['request', 'request', 'invalid', 'refresh', 'reloadUser', 'password'], { tab }),
  action(3, ['changeRoles', 'changeRoles', 'expireTokens', 'endSessions']),
  action(10, ['land', 'land', 'land', 'land', 'land', 'lose'], { pick: fc.nat(7) }),
  action(4, ['rest'], { ms: fc.constantFrom(300, 300, 80_000) }),
  action(2, ['firewall', 'deployment', 'storeHiccup']),
  action(2, ['outage', 'logoutInOutage', 'switchUser'], { tab, user }),
  action(3, ['sensitive', 'sensitive', 'stepUp', 'confirm', 'cancelStepUp'], { tab }),
  action(2, ['wait'], { ms: fc.constantFrom(1, 300, 1000, 10_000) }),
);

/** How long a page that has died is waited for. A cookie that comes later may replace any other. */
const GRACE_MS = 2000;

/** Plays one schedule against three pages. A role is a number, which goes up with each change. */
class Run {
  readonly browser = new FakeBrowser();
  readonly link: ServerLink;
  readonly faults: string[] = [];
  readonly outcomes: { page: MortalPage; outcome: { settled: boolean } }[] = [];
  /** What the server was asked, for the report of a failure. */
  readonly log: string[] = [];
  readonly landed: Flight[] = [];
  pages: MortalPage[] = [];
  version = 0;
  /** How many calls may have put a user into the cookie. */
  signIns = 0;
  changesOfUser = 0;
  leavings = 0;
  proofs = 0;
  /** Whether the cookie may be another user's, with no fault of the library. */
  mayCookieStray = false;
  /** Whether the cookie may have changed hands in a way of which no page can know. */
  hasCookieChangedUnseen = false;
  /** Why the session may have ended. */
  readonly causes = new Set<string>();
  /** What a proxy will answer the next refreshes with, and how often it has in a row. */
  readonly proxyAnswers: Answer[] = [];
  proxiedInARow = 0;
  outageEndsAt = 0;

  constructor(readonly setUp: SetUp) {
    this.link = new ServerLink(this.browser, setUp);
    this.link.latency = () => Infinity;
    this.link.onFlight = (flight) => this.checkCaller(flight);
    this.link.onLanding = (flight) => this.noteLanding(flight);
    this.link.intercept = ({ url }) => {
      if (Date.now() < this.outageEndsAt) return { status: 0 };
      return url.endsWith(this.renewalPath) ? this.proxy() : undefined;
    };
    if (setUp.idle) this.causes.add('idle');
    this.changeRoles();
  }

  get renewalPath() {
    return this.setUp.session === 'cookie session' ? '/me' : REFRESH;
  }

  /** With no token, a page can't know of a cookie that has changed hands unseen. */
  get isBlind() {
    return this.setUp.session === 'cookie session' && this.hasCookieChangedUnseen;
  }

  async play(steps: [action: any, thenMs: number][]) {
    const { oldSession } = this.setUp;
    if (oldSession) this.link.signInByOldCode('admin');
    this.pages = [0, 1, 2].map((tab) => this.open(tab));
    if (!oldSession) this.login({ tab: 0, user: 'admin' });
    await this.rest({ ms: 300 });
    for (const [next, thenMs] of steps) {
      await this[next.do](next);
      await this.browser.clock.advance(thenMs);
      this.checkStore();
    }
    this.proxyAnswers.length = 0;
    await this.rest({ ms: 40_000 });
    await this.checkAtRest();
  }

  /** The first tab is on a guarded page, and the others on a public one. */
  open(tab: number, document = new FakeDocument()) {
    const { link, browser } = this;
    const features = link.features({ holdMs: 20_000, when: () => true });
    const page = new MortalPage(browser, link.config, features, (own) => [
      link.backend((request) => own.handle(request)),
      document.provider,
    ]);
    track(page.tab.injector.get(Router).navigateByUrl(tab ? '/' : '/notes'));
    document.onReload = () => {
      page.die();
      this.pages[tab] = this.open(tab, document);
    };
    this.checkLeavings(page, document);
    const { auth } = page.tab;
    let last: string | null = null;
    auth.events$.subscribe((event) => {
      // After a refusal, a page that has missed it may give another reason.
      const isRefused = this.causes.has('rejected');
      if (event.type === 'signed-out' && !this.causes.has(event.reason) && !isRefused)
        this.faults.push(`The session ended as ${event.reason}, without cause.`);
      if (last && auth.userId() && auth.userId() !== last) this.changesOfUser++;
      last = auth.userId();
    });
    return page;
  }

  /** Each user who is shown leaves once, before the next is shown. Under the reload, there is no next. */
  checkLeavings({ tab }: MortalPage, document: FakeDocument) {
    let present: string | null = null;
    let shown: string | null = null;
    // An outage can keep the profile from a user who is signed in all the same.
    let isNamelessHere = false;
    merge(tab.auth.events$, tab.auth.isAuthenticated$).subscribe(() => {
      if (tab.auth.isAuthenticated()) isNamelessHere = !tab.auth.userId();
    });
    runInInjectionContext(tab.injector, () =>
      onUserLeft(() => {
        if (!present && !isNamelessHere) this.faults.push('A user left who was not there.');
        present = null;
        isNamelessHere = false;
        this.leavings++;
      }),
    );
    tab.auth.user$.subscribe((user) => {
      const id = user && tab.auth.userId();
      if (present && id !== present) this.faults.push(`${present} is gone, and has not left.`);
      const mustReload = this.setUp.reload && document.reloads < 3;
      if (mustReload && shown && id && id !== shown)
        this.faults.push(`One document has shown ${shown} and ${id}.`);
      present = id;
      shown = id ?? shown;
    });
  }

  command(tab: number, give: (auth) => Promise<unknown>) {
    const page = this.pages[tab];
    this.outcomes.push({ page, outcome: track(give(page.tab.auth)) });
  }

  login({ tab, user }) {
    this.signIns++;
    this.command(tab, () => signInByForm(this.pages[tab].tab.injector, user));
  }

  actAs({ tab, user }) {
    this.signIns++;
    this.mayCookieStray ||= this.setUp.session === 'cookie session';
    this.hasCookieChangedUnseen = true;
    this.command(tab, (auth) => auth.updateWith({ url: '/act-as', body: { username: user } }));
  }

  password({ tab }) {
    this.command(tab, (auth) => {
      const body = { owner: auth.userId(), change: { new_password: PASSWORD } };
      return auth.updateWith({ url: '/password', body });
    });
  }

  logout({ tab }) {
    this.causes.add('logout');
    this.command(tab, (auth) => auth.logout());
  }

  /** Unlike a lost reply, the server never sees the request. */
  outage = () => (this.outageEndsAt = Date.now() + 200);

  async logoutInOutage({ tab }) {
    this.outage();
    this.logout({ tab });
    await this.rest({ ms: 300 });
  }

  /** Meanwhile another tab, whose user has gone, saves on a timer. */
  async switchUser({ tab, user }) {
    this.logout({ tab });
    await this.rest({ ms: 300 });
    this.login({ tab, user });
    for (let tick = 0; tick < 4; tick++) {
      this.request({ tab: (tab + 1) % 3 });
      await this.rest({ ms: 0 });
    }
  }

  firewall = () => this.proxyAnswers.push({ status: 403, body: '<html>Blocked</html>' });
  deployment = () => this.proxyAnswers.push({ status: 404, body: 'default backend - 404' });
  refresh = ({ tab }) => this.command(tab, (auth) => auth.refresh());
  reloadUser = ({ tab }) => this.command(tab, (auth) => auth.reloadUser());
  invalid = ({ tab }) => this.request({ tab }, '/api/invalid');
  sensitive = ({ tab }) => this.request({ tab }, '/api/sensitive');
  cancelStepUp = ({ tab }) => this.stepUpIn(tab)?.cancel();
  expireTokens = () => this.link.server.expireTokens();

  stepUpIn(tab: number) {
    return this.setUp.stepUp
      ? runInInjectionContext(this.pages[tab].tab.injector, injectStepUp)
      : undefined;
  }

  /** The answer is still out when the next step begins. */
  async stepUp({ tab }) {
    this.sensitive({ tab });
    await this.rest({ ms: 50 });
    this.confirm();
  }

  /** In the first tab that asks. Its password is that of the user whom the tab shows. */
  confirm() {
    const tab = [0, 1, 2].find((each) => this.stepUpIn(each)?.step());
    if (tab === undefined) return;
    this.proofs++;
    this.command(tab, (auth) =>
      this.stepUpIn(tab)!.answer({ owner: auth.userId(), password: PASSWORD }),
    );
  }

  endSessions() {
    this.causes.add('rejected');
    this.link.server.revokeAll();
  }

  /** Never so often in a row that it is believed. */
  proxy() {
    const answer = this.proxiedInARow < 2 ? this.proxyAnswers.shift() : undefined;
    if (answer) this.proxiedInARow++;
    return answer;
  }

  storeHiccup() {
    const until = Date.now() + 1000;
    this.browser.storeFault = () => (Date.now() < until ? Promise.reject(new Error()) : undefined);
  }

  signInElsewhere({ user }) {
    if (this.setUp.session === 'token') return;
    this.link.signInElsewhere(user);
    this.mayCookieStray = this.hasCookieChangedUnseen = true;
  }

  reload({ tab }) {
    this.pages[tab].die();
    this.pages[tab] = this.open(tab);
  }

  changeRoles() {
    const roles = [`${++this.version}`];
    Object.assign(this.link.server.roles, { admin: roles, editor: roles });
  }

  request({ tab }, url = '/api/data') {
    const { auth, http } = this.pages[tab].tab;
    // On demand, a guest's request is what renews a session that an outage has hidden.
    const isGuest = auth.status() === 'signed-out' && !this.setUp.onDemand;
    const owner = isGuest ? 'a guest' : auth.userId();
    const checkReader = (body) => {
      const reader = auth.userId();
      if (body?.owner && !this.isBlind && reader && body.owner !== reader)
        this.faults.push(`An answer for ${body.owner} reached ${reader}.`);
    };
    http.post(url, { owner }).subscribe({
      next: checkReader,
      error: ({ error }) => checkReader(error),
    });
  }

  land({ pick }, how: 'land' | 'lose' = 'land') {
    const { flights } = this.link;
    const flight = flights[pick % flights.length];
    return flight && this.link[how](flight);
  }

  lose = (next) => this.land(next, 'lose');

  noteLanding(flight: Flight) {
    const { exchange, answer, sentAt } = flight;
    const isLate = Date.now() - sentAt >= GRACE_MS;
    const isOrphan = !this.pageOf(flight) && answer.cookie !== undefined;
    if (isLate || isOrphan || !answer.status) this.mayCookieStray = true;
    if (isOrphan && answer.cookie) this.hasCookieChangedUnseen = true;
    if (isLate || !this.pageOf(flight)) return;
    this.landed.push(flight);
    if (exchange.request.url.endsWith(this.renewalPath) && answer.signIn) this.proxiedInARow = 0;
  }

  /** Lets time pass while the server answers promptly. */
  async rest({ ms }) {
    const { link } = this;
    link.latency = () => 20;
    for (const flight of [...link.flights]) await link.land(flight);
    await this.browser.clock.advance(ms);
    link.latency = () => Infinity;
    await this.browser.clock.advance(20);
  }

  wait = ({ ms }) => this.browser.clock.advance(ms);

  pageOf({ exchange }: Flight) {
    return this.pages.find(({ exchanges }) => exchanges.includes(exchange));
  }

  checkCaller({ exchange, answer }: Flight) {
    const { url, body } = exchange.request;
    const owner = body?.owner;
    this.log.push(`${Date.now() % 1e6} ms: ${url} ${answer.status} ${answer.caller ?? ''}`);
    if (
      (answer.status === 401 || (answer.status === 403 && !answer.body.length)) &&
      /refresh|me$/.test(url)
    )
      this.causes.add('rejected');
    if (owner && !this.isBlind && answer.caller && answer.caller !== owner)
      this.faults.push(`A request of ${owner} was sent as ${answer.caller}.`);
  }

  checkStore() {
    const tokens = this.setUp.session === 'token' ? [] : this.link.server.secrets;
    const stored = `${this.browser.stored} ${JSON.stringify(localStorage)} ${document.cookie}`;
    if ([PASSWORD, ...tokens].some((secret) => stored.includes(secret)))
      this.faults.push('A secret was stored.');
  }

  async checkAtRest() {
    const { network } = this.browser;
    if (this.outcomes.some(({ page, outcome }) => !page.isDead && !outcome.settled))
      this.faults.push('A promise never settled.');

    const before = network.all.length;
    await this.rest({ ms: 60_000 });
    // A refresh may find another user, for whom each page then runs its initializer, or starts anew.
    const perPage = (this.setUp.initializer ? 1 : 0) + (this.setUp.reload ? 2 : 0);
    const maxCalls = 8 + perPage * this.pages.length;
    if (network.all.length > before + maxCalls) this.faults.push('Pages at rest keep calling.');

    await this.browser.dispatch('online');
    for (const tab of [0, 1, 2]) {
      this.request({ tab });
      await this.rest({ ms: 2 * GRACE_MS });
    }
    const open = this.pages.map(({ tab }) => tab.auth).filter((auth) => !auth.isLocked());
    const views = new Set(open.map((auth) => `${auth.status()} ${auth.userId()} ${auth.roles()}`));
    if (views.size > 1) this.faults.push(`The pages disagree: ${[...views].join('; ')}.`);
    const [{ tab: guarded }] = this.pages;
    const path = guarded.injector.get(Router).url.split('?')[0];
    if (path === (guarded.auth.isAuthenticated() ? '/login' : '/notes'))
      this.faults.push(`${path} is open while ${guarded.auth.status()}.`);
    const [shown] = open;
    if (!shown?.isAuthenticated()) {
      if (!this.causes.size) this.faults.push('The session ended without cause.');
      return;
    }

    const token = track(shown.getAccessToken());
    await this.rest({ ms: 300 });
    const signIn = this.link.server.signInOf(token.value ?? this.link.cookie);
    const told = this.landed.filter((each) => each.answer.signIn === signIn && this.pageOf(each));
    const newest = Math.max(...told.map(({ answer }) => Number(answer.roles ?? 0)));
    // Of two tabs that get replies while the store is down, only one can save its own.
    // With no token, a reply during a change of user is the new cookie's, and yet the old sign-in's.
    const mayBeLost =
      this.browser.storeFault || (this.setUp.session === 'cookie session' && this.signIns > 1);
    if (!(Number(shown.roles()) >= newest) && !mayBeLost)
      this.faults.push(`The roles are [${shown.roles()}], after a reply with [${newest}].`);

    const id = shown.userId();
    this.reload({ tab: 0 });
    await this.rest({ ms: 300 });
    const next = this.pages[0].tab.auth.userId();
    if (next !== id && !this.mayCookieStray) this.faults.push(`A reload made ${id} ${next}.`);
  }
}

describe('any schedule in any set-up', () => {
  beforeAll(loadWorkerScript);

  it('keeps the session, users apart, rights current, tabs agreed, calls bounded and secrets unstored', async () => {
    spyOn(console, 'warn').and.callFake(() => (console.warn as jasmine.Spy).calls.reset());
    let [changesOfUser, lockWaits, leavings, proofs] = [0, 0, 0, 0];
    const numRuns = Math.ceil(runs.numRuns / 2);
    await fc.assert(
      fc.asyncProperty(
        setUp,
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
            run.link.close();
            run.browser.end();
          }
          changesOfUser += run.changesOfUser;
          leavings += run.leavings;
          proofs += run.proofs;
          lockWaits += run.browser.locks?.waits ?? 0;
          if (run.faults.length) throw new Error([run.faults[0], ...run.log].join('\n'));
        },
      ),
      { ...runs, numRuns, includeErrorInReport: true },
    );
    expect(Math.min(changesOfUser, lockWaits, leavings)).toBeGreaterThan(numRuns / 10);
    expect(proofs).toBeGreaterThan(numRuns / 100);
  }, 3_600_000);
});
