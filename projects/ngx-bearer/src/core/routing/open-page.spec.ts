import { HttpClient } from '@angular/common/http';
import { Component, ErrorHandler, OnDestroy, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { RouteReuseStrategy, RouterOutlet } from '@angular/router';
import { AuthService, authGuard, roleGuard, withIdleTimeout } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab, grantFor } from '../../../spec/routed-tab';

@Component({ template: '' })
class DraftPage implements OnDestroy {
  static tokens: Promise<unknown[]>;
  private readonly http = inject(HttpClient);
  private readonly auth = inject(AuthService);

  ngOnDestroy() {
    this.http.post('/api/draft', {}).subscribe({ error: () => undefined });
    DraftPage.tokens = Promise.all([this.auth.getAccessToken(), this.auth.accessToken()]);
  }
}

@Component({ imports: [RouterOutlet], template: '<router-outlet />' })
class Layout implements OnDestroy {
  ngOnDestroy() {
    FormPage.log.push('layout destroyed');
  }
}

/** Keeps every page, and goes by paths, as admin templates with tabs do. */
class KeepPages implements RouteReuseStrategy {
  readonly #handles = new Map();
  shouldDetach = () => true;
  store(route, handle) {
    if (handle) this.#handles.set(route.routeConfig.path, handle);
  }
  shouldAttach(route) {
    return this.#handles.has(route.routeConfig.path);
  }
  retrieve(route) {
    return this.#handles.get(route.routeConfig.path) ?? null;
  }
  shouldReuseRoute = (future, current) => future.routeConfig?.path === current.routeConfig?.path;
}

describe('one person after another', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  async function onForm(route: object = {}, config = {}, id: string | null = 'first') {
    const form = { path: 'form', component: FormPage, canActivate: [authGuard], ...route };
    const app = RoutedTab.boot(browser, [form], config);
    await app.go('/form?patient=7');
    await app.login(grantFor(id ?? undefined, 1));
    await app.url();
    return app;
  }
  const signInElsewhere = async (body: object) => (await browser.open()).login(body);

  it('builds the page anew for another user, resolvers included, and asks no veto', async () => {
    const resolve = { owner: () => FormPage.log.push(`resolved ${inject(AuthService).userId()}`) };
    const app = await onForm({ resolve, canDeactivate: [() => false] });
    await signInElsewhere(grantFor('second', 2));
    expect([await app.url(), FormPage.log]).toEqual([
      '/form?patient=7',
      ['resolved first', 'built', 'destroyed', 'resolved second', 'built'],
    ]);
    expect([await app.go('/public'), app.router.config.length]).toEqual(['/form?patient=7', 3]);
  });

  it('keeps the page when the same user signs in again', async () => {
    const app = await onForm();
    await signInElsewhere(grantFor('first', 2));
    expect([await app.url(), FormPage.log]).toEqual(['/form?patient=7', ['built']]);
  });

  it('builds it anew if the ids are unknown', async () => {
    const app = await onForm({}, {}, null);
    await signInElsewhere(grantFor(undefined, 2));
    await app.url();
    expect(FormPage.log).toEqual(['built', 'destroyed', 'built']);
  });

  it('leaves it if the next user lacks the role', async () => {
    const app = await onForm({ canActivate: [roleGuard('editor')] }, { forbiddenUrl: '/no' });
    await signInElsewhere(grant(2, { user: { id: 'second' } }));
    expect([await app.url(), FormPage.log]).toEqual(['/no', ['built', 'destroyed']]);
  });

  it("goes home if the page can't be built for the next user", async () => {
    const resolve = { owner: () => inject(AuthService).userId() === 'first' || Promise.reject() };
    const app = await onForm({ resolve });
    await signInElsewhere(grantFor('second', 2));
    expect([await app.url(), FormPage.log]).toEqual(['/', ['built', 'destroyed']]);
  });

  it('lets a closing page send nothing as the next user', async () => {
    const app = await onForm({ component: DraftPage });
    await signInElsewhere(grantFor('second', 2));
    await app.url();
    expect([browser.network.sent('/draft'), await DraftPage.tokens]).toEqual([[], [null, null]]);
  });

  it('builds every kept page anew, and keeps them again for the next user', async () => {
    TestBed.configureTestingModule({
      providers: [{ provide: RouteReuseStrategy, useClass: KeepPages }],
    });
    const routes = ['one', 'two'].map((path) => ({
      path,
      component: FormPage,
      canActivate: [authGuard],
    }));
    const app = RoutedTab.boot(browser, routes);
    const visit = async (url: string) => (await app.go(url), app.input);
    await app.login(grantFor('first', 1));
    const firsts = [await visit('/one'), await visit('/two')];
    expect(await visit('/one')).toBe(firsts[0]);

    await signInElsewhere(grantFor('second', 2));
    await app.url();
    const seconds = [await visit('/one'), await visit('/two')];
    expect(new Set([...firsts, ...seconds, null]).size).toBe(5);
    expect(await visit('/one')).toBe(seconds[0]);
    expect(FormPage.log).toEqual(['built', 'built', 'destroyed', 'destroyed', 'built', 'built']);
  });

  it('closes kept pages as their user leaves, not only when the next one comes', async () => {
    TestBed.configureTestingModule({
      providers: [{ provide: RouteReuseStrategy, useClass: KeepPages }],
    });
    const app = await onForm();
    await app.go('/public');
    expect(FormPage.log).toEqual(['built']);
    app.auth.logout();
    expect(FormPage.log).toEqual(['built', 'destroyed']);
  });

  it("closes the whole page although each child's ngOnDestroy throws, and reports that", async () => {
    @Component({ selector: 'app-row', template: '' })
    class Row implements OnDestroy {
      private readonly auth = inject<AuthService<any>>(AuthService);
      ngOnDestroy() {
        FormPage.log.push(this.auth.user().id);
      }
    }
    @Component({ imports: [Row], template: '@for (n of [1, 2]; track n) { <app-row /> }' })
    class Child {}
    @Component({ imports: [RouterOutlet], template: '<input /><router-outlet />' })
    class Parent {}
    const errors: unknown[] = [];
    const handler = { handleError: (error) => errors.push(error) };
    TestBed.configureTestingModule({ providers: [{ provide: ErrorHandler, useValue: handler }] });
    const app = await onForm({ component: Parent, children: [{ path: '', component: Child }] });
    const first = app.input;
    app.auth.logout();
    expect([await app.url(), app.input, errors]).toEqual([
      '/login',
      null,
      Array(2).fill(jasmine.any(TypeError)),
    ]);
    await app.login(grantFor('second', 2));
    expect([await app.go('/form'), app.input === first, !!app.input]).toEqual([
      '/form',
      false,
      true,
    ]);
  });

  it('leaves the routes as the app sets them for each user', async () => {
    const veto = () => false;
    const app = await onForm({ canDeactivate: [veto] });
    const routes = [...app.router.config];
    app.auth.events$.subscribe(() =>
      app.router.resetConfig([{ path: 'own', children: [] }, ...routes]),
    );
    await signInElsewhere(grantFor('second', 2));
    await app.url();
    expect(app.router.config.map(({ path, canDeactivate }) => [path, canDeactivate])).toEqual([
      ['own', undefined],
      ['form', [veto]],
      ['login', undefined],
      ['**', undefined],
    ]);
    expect([await app.go('/own'), FormPage.log]).toEqual([
      '/form?patient=7',
      ['built', 'destroyed', 'built'],
    ]);
  });

  it("does not show a page that was loading with the last user's data", async () => {
    let answer!: (data: string) => void;
    const resolve = { data: () => new Promise((done) => (answer = done)) };
    const app = RoutedTab.boot(browser, [
      { path: 'form', component: FormPage, canActivate: [authGuard], resolve },
    ]);
    await app.login(grantFor('first', 1));
    await app.go('/form');
    await signInElsewhere(grantFor('second', 2));
    answer("the first user's");
    await app.url();
    expect(app.input).toBeNull();
    answer("the second user's");
    expect([await app.url(), app.input]).toEqual(['/form', jasmine.anything()]);
  });

  it('closes a page at the idle time-out that is waiting for an answer to its veto', async () => {
    const canDeactivate = [() => new Promise<boolean>(() => undefined)];
    const routes = [{ path: 'form', component: FormPage, canActivate: [authGuard], canDeactivate }];
    const app = RoutedTab.boot(browser, routes, {}, [withIdleTimeout({ afterMs: 1000 })]);
    await app.login(grantFor('first', 1));
    await app.go('/form');
    await browser.clock.advance(1000);
    expect([await app.url(), app.input]).toEqual(['/login?returnUrl=%2Fform', null]);
  });

  it('closes the page even if no other will open, and keeps the public layout', async () => {
    const children = [{ path: 'form', component: FormPage, canActivate: [authGuard] }];
    const barred = { canActivate: [() => false], children: [] };
    const app = RoutedTab.boot(browser, [
      { path: 'login', ...barred },
      { path: '', pathMatch: 'full', ...barred },
      { path: '', component: Layout, children },
    ]);
    await app.login(grantFor('first', 1));
    await app.go('/form');
    track(app.auth.logout());
    await app.url();
    expect([app.input, FormPage.log]).toEqual([null, ['built', 'destroyed']]);
  });

  it('keeps a public page', async () => {
    const app = await onForm({ canActivate: [] });
    await signInElsewhere(grantFor('second', 2));
    await app.url();
    expect(FormPage.log).toEqual(['built']);
  });

  for (const [id, outcome] of [
    ['first', { value: 'private' }],
    ['second', { error: jasmine.objectContaining({ status: 401 }) }],
  ] as const) {
    it(`once the ${id} user has signed in, a reply for the first gives its ${Object.keys(outcome)}`, async () => {
      const app = await onForm();
      const request = app.get();
      await signInElsewhere(grantFor(id, 2));
      await browser.network.one('/data').reply(200, 'private');
      expect(request).toEqual({ settled: true, ...outcome });
    });
  }

  for (const where of ['this tab', 'another tab']) {
    it(`sends the next user home after a logout in ${where}`, async () => {
      const app = await onForm();
      const other = await browser.open();
      (where === 'this tab' ? app : other).auth.logout();
      expect(await app.url()).toBe('/login');
      await app.login(grantFor('second', 2));
      expect(await app.url()).toBe('/');
    });
  }

  it('goes to logoutUrl, and still remembers what a guest asks for later', async () => {
    const app = await onForm({}, { logoutUrl: '/bye' });
    app.auth.logout();
    expect([await app.url(), await app.go('/form')]).toEqual(['/bye', '/login?returnUrl=%2Fform']);
  });

  it('keeps the return URL after any other end', async () => {
    const app = await onForm({}, { logoutUrl: '/bye' });
    await browser.clock.advance(75_000);
    await browser.network.one(REFRESH).reply(401);
    expect(await app.url()).toBe('/login?returnUrl=%2Fform%3Fpatient%3D7');
  });

  describe('a request under an expired token that has no refresh', () => {
    async function expiredTabs() {
      const config = { contract: { refresh: null } };
      const tabs = [
        await browser.signedIn(grantFor('first', 1), config),
        await browser.open(config),
      ];
      browser.clock.jump(200_000);
      return tabs;
    }

    it('is not sent once another user has signed in', async () => {
      const [tab, other] = await expiredTabs();
      browser.messagesArrive = false;
      await other.login(grantFor('second', 2));
      const outcome = tab.get();
      await browser.clock.advance(0);
      expect([outcome.error?.status, browser.network.sent('/data')]).toEqual([401, []]);
    });

    it('goes bare, and its reply does not reach the next user', async () => {
      const [tab, other] = await expiredTabs();
      const outcome = tab.get();
      await browser.clock.advance(0);
      await other.login(grantFor('second', 2));
      await browser.network.one('/data').reply(200, {});
      expect([outcome.error?.status, browser.network.sent('/data')[0].token]).toEqual([401, null]);
    });
  });
});
