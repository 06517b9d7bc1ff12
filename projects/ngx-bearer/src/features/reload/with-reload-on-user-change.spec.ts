import { Location } from '@angular/common';
import { PLATFORM_ID, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  AuthService,
  TraceEntry,
  authGuard,
  callbackGuard,
  injectAuthFetch,
  onUserLeft,
  skipAuth,
  withExternalLogin,
  withIdleTimeout,
  withReauthentication,
  withReloadOnUserChange,
  withTracing,
  withUserInitializer,
} from 'ngx-bearer';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { FakeDocument } from '../../../spec/fake-document';
import { LOGIN, LOGOUT, REFRESH } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab, grantFor } from '../../../spec/routed-tab';

describe('withReloadOnUserChange', () => {
  let browser: FakeBrowser;
  let document: FakeDocument;
  let app: RoutedTab;
  let slowPage: Promise<any>;
  beforeEach(() => void (slowPage = new Promise(() => undefined)));
  useFakeBrowser((fresh) => ([browser, document] = [fresh, new FakeDocument()]));

  /** Starts a document in the same tab. */
  async function load(url: string, features: any[] = [], config = {}) {
    TestBed.resetTestingModule();
    const routes = [
      { path: 'form', component: FormPage, canActivate: [authGuard] },
      { path: 'slow', canActivate: [authGuard], loadComponent: () => slowPage },
      {
        path: 'logout',
        canActivate: [
          () =>
            inject(AuthService)
              .logout()
              .then(() => false),
        ],
        children: [],
      },
      { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
    ];
    const all = [withReloadOnUserChange(), { providers: [document.provider] }, ...features];
    app = RoutedTab.boot(browser, routes, { logoutUrl: '/bye', ...config }, all);
    await app.go(url);
  }
  async function signedInAt(url: string, ...setUp: [any[]?, object?]) {
    await load('/public', ...setUp);
    await app.login(grantFor('first', 1));
    await app.go(url);
  }
  async function revoke() {
    track(app.auth.refresh());
    await app.url();
    await browser.network.one(REFRESH).reply(401);
  }
  async function logout() {
    app.auth.logout();
    await browser.network.open(LOGOUT)[0]?.reply(204);
  }
  const logInAs = (id: string) => async () => (await browser.open()).login(grantFor(id, 2));
  /** Where the document was loaded anew, if it was. */
  async function reloadedAt() {
    await app.url();
    await browser.clock.advance(0);
    return document.reloads ? TestBed.inject(Location).path() : null;
  }
  const lock = () => [withReauthentication()];

  for (const [what, start, features, steps, url] of [
    ['a logout on a guarded page', '/form', [], [logout], '/bye'],
    ['a logout on a public page', '/public?x=1', [], [logout], '/public?x=1'],
    ['the end of the session on a guarded page', '/form', [], [revoke], '/login?returnUrl=%2Fform'],
    ['the end of the session on a public page', '/public', [], [revoke], null],
    ['that, and a logout', '/public', [], [revoke, logout], '/public'],
    ['that, and the same user', '/public', [], [revoke, logInAs('first')], null],
    ['that, and another user', '/public', [], [revoke, logInAs('second')], '/public'],
    ['another user', '/form?x=1', [], [logInAs('second')], '/form?x=1'],
    ['the same user', '/form', [], [logInAs('first')], null],
    ['a lock and an unlock', '/form', lock(), [revoke, logInAs('first')], null],
    ['a lock and another user', '/form', lock(), [revoke, logInAs('second')], '/form'],
    ['a lock and a logout', '/form', lock(), [revoke, logout], '/bye'],
    ['a lock that is given up', '/form', lock(), [revoke, () => app.go('/public')], '/public'],
  ] as any) {
    it(`after ${what}, ${url ? `reloads at ${url}` : 'stays'}`, async () => {
      await signedInAt(start, features);
      let cleanUps = 0;
      TestBed.runInInjectionContext(() => onUserLeft(() => cleanUps++));
      for (const step of steps) {
        await step();
        await app.url();
      }
      expect([await reloadedAt(), document.reloads]).toEqual([url, url ? 1 : 0]);
      if (url) expect(cleanUps).toBe(1);
    });
  }

  it('never reloads a document that has shown no user', async () => {
    await load('/public');
    await logout();
    await app.login(grantFor('first', 1));
    expect([await reloadedAt(), app.auth.userId()]).toEqual([null, 'first']);
  });

  it('gives the old document nothing of the next user, and lets it send nothing', async () => {
    const loads: unknown[] = [];
    await signedInAt('/form', [withUserInitializer(() => loads.push(app.auth.userId()))]);
    const fetch = spyOn(window, 'fetch');
    const users: unknown[] = [];
    app.auth.user$.subscribe((user) => users.push(user?.id));
    await logInAs('second')();
    await app.url();
    const outcomes = [
      app.get(),
      app.get('/api/x', { context: skipAuth() }),
      app.get('/assets/x'),
      track(TestBed.runInInjectionContext(injectAuthFetch)('/api/x')),
    ];
    await app.url();
    expect([document.isHidden, app.events, users, loads]).toEqual([
      true,
      [],
      ['first', undefined],
      ['first'],
    ]);
    expect([app.auth.accessToken(), await app.auth.getAccessToken()]).toEqual([null, null]);
    expect([
      browser.network.open(),
      fetch.calls.count(),
      outcomes.filter(({ settled }) => settled),
    ]).toEqual([[], 0, []]);
  });

  it('waits for the logout, and goes where the app then navigates', async () => {
    await signedInAt('/form');
    void app.auth.logout().then(() => app.router.navigateByUrl('/thanks'));
    await browser.clock.advance(9000);
    expect([document.isHidden, document.reloads]).toEqual([true, 0]);
    await browser.network.one(LOGOUT).reply(204);
    expect(await reloadedAt()).toBe('/thanks');
  });

  const goOffline = () => spyOnProperty(navigator, 'onLine').and.returnValue(false);
  for (const [what, cutOff] of Object.entries({
    'the device is offline': goOffline,
    'the server cannot be reached': () => (document.isServed = () => Promise.reject(new Error())),
    'the server does not answer': () => (document.isServed = () => new Promise(() => undefined)),
  })) {
    for (const [how, leave, url] of [
      ['a logout', () => void app.auth.logout(), '/bye'],
      ['an idle time-out', () => browser.clock.advance(60_000), '/login?returnUrl=%2Fform'],
    ] as const) {
      it(`closes the page at ${how} if ${what}, and reloads for the next user`, async () => {
        await signedInAt('/form', [withIdleTimeout({ afterMs: 60_000 })]);
        const offline: any = cutOff();
        await leave();
        await browser.clock.advance(3000);
        const { reloads, isHidden } = document;
        expect({ url: await app.url(), input: app.input, reloads, isHidden }).toEqual({
          url,
          input: null,
          reloads: 0,
          isHidden: false,
        });
        offline.and?.returnValue(true);
        await browser.network.open(LOGOUT)[0]?.reply(0);
        await app.login(grantFor('second', 2));
        expect(app.auth.userId()).toBeNull();
        await reloadedAt();
        expect(document.reloads).toBe(1);
      });
    }
  }

  it("shows a guest's page until the network is back, if the next user is there already", async () => {
    await signedInAt('/form');
    const online = goOffline();
    await logInAs('second')();
    await reloadedAt();
    const { reloads, isHidden } = document;
    expect({ input: app.input, id: app.auth.userId(), reloads, isHidden }).toEqual({
      input: null,
      id: null,
      reloads: 0,
      isHidden: false,
    });
    online.and.returnValue(true);
    await browser.dispatch('online');
    await reloadedAt();
    expect(document.reloads).toBe(1);
  });

  for (const [how, signIn, path] of [
    ['login', () => app.auth.login({}), LOGIN],
    ['loginWith', () => app.auth.loginWith({ url: '/users' }), '/users'],
    ['setSession', () => app.auth.setSession({ accessToken: 'a2' }), undefined],
  ] as const) {
    it(`waits for a ${how} that follows the logout at once`, async () => {
      await signedInAt('/form');
      browser.storeMs = 100;
      void app.auth.logout().then((): Promise<unknown> => signIn());
      await browser.network.one(LOGOUT).reply(204);
      await browser.clock.advance(path ? 9000 : 250);
      expect(document.reloads).toBe(0);
      if (path) await browser.network.one(path).reply(200, grantFor('second', 2));
      await browser.clock.advance(1000);
      expect({ reloads: document.reloads, stored: browser.stored }).toEqual({
        reloads: 1,
        stored: jasmine.stringContaining('"a2"'),
      });
    });
  }

  it('stays to show why a login right after the logout has failed, and sends what it kept back', async () => {
    await signedInAt('/form');
    const login = track(app.auth.logout().then(() => app.auth.login({})));
    await browser.network.one(LOGOUT).reply(204);
    app.get('/assets/en.json');
    await browser.network.one(LOGIN).reply(401);
    expect({ at: await reloadedAt(), url: await app.url(), code: login.error.code }).toEqual({
      at: null,
      url: '/bye',
      code: 'rejected',
    });
    expect(browser.network.open('/en.json').length).toBe(1);
  });

  it('does not open a route again whose guard has logged out and refused', async () => {
    await signedInAt('/form');
    await app.go('/logout');
    await browser.network.one(LOGOUT).reply(204);
    expect(await reloadedAt()).toBe('/bye');
  });

  it('keeps no return URL of a page that was loading at the logout', async () => {
    await signedInAt('/public');
    await app.go('/slow');
    await logout();
    await load((await reloadedAt())!);
    expect(await app.url()).toBe('/bye');
    expect(await app.go('/form')).toBe('/login?returnUrl=%2Fform');
  });

  it('passes on the state of a navigation after the logout', async () => {
    await signedInAt('/form');
    const state = { notice: 'Goodbye' };
    void app.auth.logout().then(() => app.router.navigateByUrl('/thanks', { state }));
    await browser.network.one(LOGOUT).reply(204);
    await reloadedAt();
    expect(TestBed.inject(Location).getState()).toEqual(state);
  });

  it("drops the history's state of a user who has left, at Back and at a load", async () => {
    await signedInAt('/public');
    history.replaceState({ navigationId: 7, draft: 'mine' }, '');
    await app.go('/form');
    const entry = history.state;
    const goBack = () => {
      history.replaceState(entry, '');
      const event = new PopStateEvent('popstate', { state: entry });
      dispatchEvent(event);
      return event.state;
    };
    expect(goBack().draft).toBe('mine');
    await logout();
    expect(goBack()).toEqual({ navigationId: 7 });
    history.replaceState(entry, '');
    await load('/public');
    expect(history.state).toEqual({ navigationId: 7 });
    history.replaceState(null, '');
  });

  it('waits for a refresh, whose tokens it revokes, and for no longer than timeoutMs', async () => {
    await signedInAt('/form');
    track(app.auth.refresh());
    await app.url();
    await logout();
    await browser.clock.advance(5000);
    await browser.network.one(REFRESH).reply(200, grantFor('first', 2));
    expect([browser.network.one(LOGOUT).token, document.reloads]).toEqual(['a2', 0]);
    await browser.clock.advance(5000);
    expect(document.reloads).toBe(1);
  });

  it("waits for an idle user's logout call", async () => {
    await signedInAt('/form', [withIdleTimeout({ afterMs: 1000 })]);
    await browser.clock.advance(2000);
    expect(document.reloads).toBe(0);
    await browser.network.one(LOGOUT).reply(204);
    expect(await reloadedAt()).toBe('/login?returnUrl=%2Fform');
  });

  it('leaves a navigation by location alone, unless the document is still there after timeoutMs', async () => {
    await signedInAt('/form');
    document.isBeingLeft = true;
    await logout();
    expect(await reloadedAt()).toBeNull();
    await browser.clock.advance(10_000);
    expect(document.reloads).toBe(1);
  });

  it('reloads at the return URL after an external login over another user, whose callback is spent', async () => {
    await signedInAt('/public');
    const started = { state: 's', startedAt: Date.now(), returnUrl: '/form' };
    sessionStorage.setItem('ngx-bearer:default:external', JSON.stringify(started));
    await load('/auth/callback?state=s&token=a2', [
      withExternalLogin({ start: () => ({ url: '/go' }) }),
    ]);
    expect(await reloadedAt()).toBe('/form');
  });

  it('tells the next document why, and no later one', async () => {
    await signedInAt('/form');
    await revoke();
    await reloadedAt();
    const seen: unknown[] = [];
    for (let round = 0; round < 2; round++) {
      const entries: TraceEntry[] = [];
      await load('/login', [
        withTracing(({ entries$ }) => entries$.subscribe((entry) => entries.push(entry))),
      ]);
      seen.push(app.auth.signOutReason(), entries.find(({ title }) => /reloaded/.test(title))?.why);
    }
    expect(seen).toEqual(['rejected', jasmine.stringContaining('session ended'), null, undefined]);
  });

  it('closes the page as without it after three reloads in a row, and reloads again later', async () => {
    const reloads: number[] = [];
    for (const pauseMs of [0, 9000, 9000, 9000, 1000]) {
      await signedInAt('/form');
      await browser.clock.advance(pauseMs);
      await logout();
      await reloadedAt();
      reloads.push(document.reloads);
      expect(app.input).toBeNull();
    }
    expect([reloads, warnings()]).toEqual([[1, 2, 3, 3, 4], jasmine.stringContaining('loop')]);
  });

  it('reloads only once in a row where sessionStorage is denied', async () => {
    spyOn(document.storage, 'getItem').and.throwError('SecurityError');
    for (let round = 0; round < 2; round++) {
      await signedInAt('/form');
      await logout();
      await reloadedAt();
    }
    expect([document.reloads, await app.url()]).toEqual([1, '/bye']);
  });

  it('does not give the next document the last user, if the store has missed the login', async () => {
    await signedInAt('/form');
    browser.storeFault = () => Promise.reject(new Error());
    await app.login(grantFor('second', 2));
    await browser.clock.advance(3000);
    expect(document.reloads).toBe(1);
    TestBed.resetTestingModule();
    browser.storeFault = undefined;
    await load('/form');
    expect([app.auth.status(), await app.url()]).toEqual([
      'signed-out',
      '/login?returnUrl=%2Fform',
    ]);
  });

  it("is refused beside storage: 'memory' with no cookie", () =>
    expect(() => browser.start({ storage: 'memory' }, [withReloadOnUserChange()])).toThrowError(
      /Use onUserLeft/,
    ));

  it('does nothing on the server', async () => {
    const onServer = {
      providers: [document.provider, { provide: PLATFORM_ID, useValue: 'server' }],
    };
    const { auth } = await browser.open({}, [withReloadOnUserChange(), onServer]);
    await auth.setSession({ accessToken: 'a1' });
    void auth.logout();
    expect(document.isHidden).toBeFalse();
  });

  it('does nothing under provideAuthTesting', () => {
    TestBed.configureTestingModule({
      providers: [provideAuthTesting({ id: 1 }, {}, withReloadOnUserChange()), document.provider],
    });
    TestBed.inject(AuthTestingController).signIn({ id: 2 });
    expect([TestBed.inject(AuthService).userId(), document.isHidden]).toEqual(['2', false]);
  });
});
