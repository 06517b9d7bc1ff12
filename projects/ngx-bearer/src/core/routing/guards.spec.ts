import { provideLocationMocks } from '@angular/common/testing';
import { EnvironmentInjector, ErrorHandler, InjectionToken, inject, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Router, Routes, UrlTree, provideRouter, withRouterConfig } from '@angular/router';
import fc from 'fast-check';
import {
  AuthConfig,
  AuthGuard,
  authGuard,
  guestGuard,
  permissionGuard,
  roleGuard,
  userGuard,
} from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { runs } from '../../../spec/property-runs';
import { STORED_V1 } from '../../../spec/stored-v1';
import { Tab } from '../../../spec/tab';

const page = (path: string, more: object = {}) => ({ path, children: [], ...more });
const withRoles = (...roles: string[]) =>
  grant(1, { access_token: jwt({ roles, permissions: roles.map((role) => `${role}.write`) }) });

describe('guards', () => {
  let browser: FakeBrowser;
  let router: Router;
  let tab: Tab;
  useFakeBrowser((fresh) => (browser = fresh));

  function boot(routes: Routes, config: Partial<AuthConfig> = {}, ...features) {
    const all = [
      ...routes,
      page('login', { canActivate: [guestGuard] }),
      page('forbidden'),
      page('public'),
      page('', { pathMatch: 'full' }),
    ];
    TestBed.configureTestingModule({
      providers: [
        browser.providers({ forbiddenUrl: '/forbidden', ...config }),
        provideRouter(all, ...features),
        provideLocationMocks(),
      ],
    });
    router = TestBed.inject(Router);
    tab = new Tab(TestBed.inject(EnvironmentInjector), browser.network);
  }

  for (const from of ['/notes', '/public']) {
    for (const [stage, wait] of Object.entries({
      'its routes': (loading) => ({
        loadChildren: () => loading.then(() => [page('')]),
        children: undefined,
      }),
      'its data': (loading) => ({ resolve: { data: () => loading } }),
    })) {
      it(`keep no return URL of a page that was loading ${stage} at a logout on ${from}`, async () => {
        let finish!: (value?) => void;
        const loading = new Promise((resolve) => (finish = resolve));
        const guarded = { canActivate: [authGuard] };
        boot([page('notes', guarded), page('slow', { ...guarded, ...wait(loading) })]);
        await tab.login();
        await router.navigateByUrl('/notes');
        await router.navigateByUrl(from);
        track(router.navigateByUrl('/slow'));
        await url();
        tab.auth.logout();
        await url();
        finish();
        await url();
        expect(await url()).toBe('/login');
        await router.navigateByUrl('/slow');
        expect(router.url).toBe('/login?returnUrl=%2Fslow');
      });
    }
  }

  async function url() {
    for (let round = 0; round < 2; round++) {
      await settle();
      TestBed.tick();
    }
    await settle();
    return router.url;
  }

  function go(target: string) {
    track(router.navigateByUrl(target));
    return url();
  }

  async function become(...roles: string[]) {
    track(tab.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, withRoles(...roles));
    return url();
  }

  for (const slot of ['canMatch', 'canActivate', 'canActivateChild']) {
    describe(`as ${slot}`, () => {
      const guarded = (path: string, ...guards: unknown[]) =>
        page(path, { [slot]: guards, children: [page('page'), page('other')] });

      for (const [name, guard] of [
        ['authGuard', authGuard],
        ['roleGuard', roleGuard('editor')],
        ['permissionGuard', permissionGuard('editor.write')],
      ] as const) {
        it(`${name} sends a guest to the login, on to the exact URL, and back at logout`, async () => {
          boot([guarded('area', guard)]);
          const target = '/area/page?q=a%26b&tag=1&tag=2#part';
          expect(await go(target)).toBe(`/login?returnUrl=${encodeURIComponent(target)}`);
          await tab.login(withRoles('editor'));
          expect(await url()).toBe(target);
          await go('/area/other');
          tab.auth.logout();
          expect(await url()).toBe('/login');
        });
      }

      it('roleGuard turns away a user without the role, in any order with authGuard', async () => {
        boot([
          guarded('a', authGuard, roleGuard('admin')),
          guarded('b', roleGuard('admin'), authGuard),
          guarded('c', roleGuard({ anyOf: [] })),
          guarded('d', roleGuard('admin', { redirectTo: '/public' })),
        ]);
        expect(await go('/b/page')).toContain('/login');
        await go('/public');
        await tab.login(withRoles('editor'));
        expect([
          await go('/a/page'),
          await go('/b/page'),
          await go('/c/page'),
          await go('/d/page'),
        ]).toEqual(['/forbidden', '/forbidden', '/forbidden', '/public']);
      });

      it('roleGuard reads its rule from the route, and noneOf lets in no guest', async () => {
        const guard = roleGuard((route) => ({ noneOf: route.data?.['except'] }));
        const data = { except: ['viewer'] };
        boot([page('area', { [slot]: [guard], data, children: [page('page', { data })] })]);
        expect(await go('/area/page')).toContain('/login');
        await tab.login(withRoles('editor'));
        expect([await url(), await become('viewer')]).toEqual(['/area/page', '/forbidden']);
      });

      it('roleGuard leaves the page when the role is lost', async () => {
        boot([guarded('area', roleGuard('admin'))]);
        await tab.login(withRoles('admin'));
        await go('/area/page');
        expect([await become('admin', 'editor'), await become('editor')]).toEqual([
          '/area/page',
          '/forbidden',
        ]);
      });

      it('userGuard asks about the user, and again when that changes', async () => {
        boot([
          guarded(
            'area',
            userGuard((user: any) => user.verified, { redirectTo: '/public' }),
          ),
        ]);
        expect(await go('/area/page')).toContain('/login');
        await tab.login(grant(1, { user: { verified: true } }));
        expect(await url()).toBe('/area/page');
        track(tab.auth.refresh());
        await settle();
        await browser.network.one(REFRESH).reply(200, grant(2, { user: { verified: false } }));
        expect([await url(), await go('/area/page')]).toEqual(['/public', '/public']);
      });

      it('guestGuard sends a signed-in user home', async () => {
        boot([guarded('join', guestGuard)], { homeUrl: '/public' });
        expect(await go('/join/page')).toBe('/join/page');
        await tab.login();
        expect([await url(), await go('/join/other')]).toEqual(['/public', '/public']);
      });
    });
  }

  it('userGuard follows a signal that it injects, and lets in no unknown user', async () => {
    const IS_OPEN = new InjectionToken('', { factory: () => signal(true) });
    boot([page('area', { canActivate: [userGuard(() => inject(IS_OPEN)())] })]);
    await tab.login({ token: 'a1' });
    expect(await go('/area')).toBe('/forbidden');
    await tab.login();
    expect(await go('/area')).toBe('/area');
    TestBed.inject(IS_OPEN).set(false);
    expect(await url()).toBe('/forbidden');
  });

  it('userGuard refuses a promise, and anything but a function', async () => {
    boot([page('area', { canActivate: [userGuard((async () => false) as any)] })]);
    await tab.login();
    await expectAsync(router.navigateByUrl('/area')).toBeRejectedWithError(/boolean at once/);
    expect(() => userGuard('admin' as any)).toThrowError(/with a function/);
  });

  it('return a redirect, and do not navigate', async () => {
    boot([]);
    const result = await TestBed.runInInjectionContext(() => authGuard({}, []));
    expect([result instanceof UrlTree, `${result}`, await url()]).toEqual([
      true,
      '/login?returnUrl=%2F',
      '/',
    ]);
  });

  it('keep a reloaded deep link, with no network call', async () => {
    browser.stored = STORED_V1;
    boot([page('area', { canActivate: [roleGuard('editor')] })]);
    expect([await go('/area'), browser.network.all.length]).toEqual(['/area', 0]);
  });

  for (const [status, lands] of [
    [200, '/area'],
    [503, '/area'],
    [401, '/login?returnUrl=%2Farea'],
  ] as const) {
    it(`after sleep, wait for the refresh and go to ${lands} on ${status}`, async () => {
      boot([page('area', { canActivate: [authGuard] })]);
      await tab.login();
      browser.clock.jump(200_000);
      expect(await go('/area')).toBe('/');
      await browser.network.one(REFRESH).reply(status, grant(2));
      expect(await url()).toBe(lands);
    });
  }

  it('do not wait for the retries of an outage', async () => {
    boot(['one', 'two'].map((path) => page(path, { canActivate: [authGuard] })));
    await tab.login();
    browser.clock.jump(100_000);
    browser.network.onRequest = (exchange) => exchange.reply(0);
    for (const target of ['/one', '/two', '/one', '/two']) expect(await go(target)).toBe(target);
  });

  it('serve a page per role on one path, and switch when the role goes', async () => {
    const only = (role: string) =>
      page('start', { canMatch: [roleGuard(role, { redirectTo: false })], data: { role } });
    boot([only('admin'), only('editor'), page('start', { data: { role: 'anyone' } })]);
    const shown = () => router.routerState.snapshot.root.firstChild!.data.role;
    await tab.login(withRoles('admin'));
    await go('/start');
    expect(shown()).toBe('admin');
    await become('editor');
    expect(shown()).toBe('editor');
    tab.auth.logout();
    expect([await url(), shown()]).toEqual(['/start', 'anyone']);
  });

  it('with redirectTo: false under canActivate, stay put, but still leave an open page', async () => {
    boot([page('area', { canActivate: [roleGuard('admin', { redirectTo: false })] })]);
    expect(await go('/area')).toContain('/login');
    await tab.login(withRoles('admin'));
    expect([await url(), await become(), await go('/area')]).toEqual([
      '/area',
      '/forbidden',
      '/forbidden',
    ]);
  });

  it('keep a public page when the session ends', async () => {
    boot([page('area', { canActivate: [authGuard] })]);
    await tab.login();
    await go('/area');
    tab.auth.logout();
    expect(await go('/public')).toBe('/public');
  });

  it('watch a page whose own guard calls one of them', async () => {
    boot([
      page('area', {
        canActivate: [(route, state) => roleGuard(route.data.role)(route, state)],
        data: { role: 'admin' },
      }),
    ]);
    await tab.login(withRoles('admin'));
    expect([await go('/area'), await become()]).toEqual(['/area', '/forbidden']);
  });

  it("still watch a parent's canActivate after a move between its children", async () => {
    boot([
      page('area', {
        canMatch: [authGuard],
        canActivate: [roleGuard('admin')],
        children: [page('a'), page('b')],
      }),
    ]);
    await tab.login(withRoles('admin'));
    expect([await go('/area/a'), await go('/area/b'), await become()]).toEqual([
      '/area/a',
      '/area/b',
      '/forbidden',
    ]);
  });

  for (const [name, answer] of [
    ['says no', () => false],
    ['is never answered', () => new Promise(() => undefined)],
  ] as const) {
    it(`leave a page at a logout although canDeactivate ${name}`, async () => {
      boot([page('area', { canActivate: [authGuard], canDeactivate: [answer] })]);
      await tab.login();
      await go('/area');
      tab.auth.logout();
      expect(await url()).toBe('/login');
    });
  }

  it('take a navigation on that waits for canDeactivate when the session ends', async () => {
    const canDeactivate = [() => new Promise(() => undefined)];
    boot([page('area', { canActivate: [authGuard], canDeactivate })]);
    await tab.login();
    await go('/area');
    expect(await go('/public')).toBe('/area');
    tab.auth.logout();
    expect(await url()).toBe('/public');
  });

  it('ask a page for guests once, and respect its veto', async () => {
    const veto = jasmine.createSpy().and.returnValue(false);
    boot([page('join', { canActivate: [guestGuard], canDeactivate: [veto] })]);
    await go('/join');
    await tab.login();
    await url();
    expect([await url(), veto.calls.count()]).toEqual(['/join', 1]);
  });

  for (const slot of ['canActivate', 'canMatch']) {
    it(`as ${slot}, go to the login page if logoutUrl leads back to the open page`, async () => {
      boot(
        [
          { path: '', pathMatch: 'full', redirectTo: 'area' },
          page('area', { [slot]: [authGuard] }),
        ],
        { logoutUrl: '/' },
      );
      await tab.login();
      await go('/area');
      tab.auth.logout();
      expect(await url()).toMatch(/^\/login/);
    });
  }

  it('go home if no route fits any more, although the router keeps the error to itself', async () => {
    const options = withRouterConfig({ resolveNavigationPromiseOnError: true });
    boot([page('area', { canMatch: [roleGuard('editor', { redirectTo: false })] })], {}, options);
    await tab.login();
    await go('/area');
    tab.auth.logout();
    expect(await url()).toBe('/');
  });

  for (const how of ['refused', 'cancelled']) {
    it(`check the open page by its own rule after a visit to its twin was ${how}`, async () => {
      const ofTeam = roleGuard((route) => route['params'].id, { redirectTo: false });
      const notBlue = (route) => route.params.id !== 'blue';
      boot([page('team/:id', { canActivate: [ofTeam, notBlue] })]);
      await tab.login(withRoles(...(how === 'refused' ? ['red'] : ['red', 'blue'])));
      await go('/team/red');
      expect([await go('/team/blue'), await become('red', 'green'), await become('blue')]).toEqual([
        '/team/red',
        '/team/red',
        '/forbidden',
      ]);
    });
  }

  it('do not loop when the login page is guarded', async () => {
    boot([page('area', { canActivate: [authGuard] }), page('login', { canActivate: [authGuard] })]);
    expect(await go('/area')).toBe('/');
  });

  it('do not loop when the forbidden page leads back', async () => {
    boot(
      [
        page('area', { canActivate: [roleGuard('admin')] }),
        { path: 'forbidden', redirectTo: 'login' },
      ],
      { homeUrl: '/area' },
    );
    await tab.login();
    expect([await go('/public'), await go('/area')]).toEqual(['/public', '/public']);
  });

  it('go on after a sign-in in another tab', async () => {
    boot([page('area', { canActivate: [authGuard] })]);
    await go('/area?x=1');
    const other = await browser.open();
    await other.login();
    expect(await url()).toBe('/area?x=1');
  });

  for (const returnUrl of [
    'https://other.test',
    '//other.test',
    '/\\other.test',
    '/\t/other.test',
    '/(/////',
    'javascript:alert(1)',
    '/login?returnUrl=/login',
    '/no-such-page',
  ]) {
    it(`go home from the return URL ${JSON.stringify(returnUrl)}`, async () => {
      boot([], { homeUrl: '/public' });
      await go(`/login?returnUrl=${encodeURIComponent(returnUrl)}`);
      await tab.login();
      expect(await url()).toBe('/public');
    });
  }

  it('stay in the app for any generated return URL', async () => {
    boot([]);
    await tab.login();
    const piece = fc.constantFrom(
      '/',
      '//',
      '\\',
      '%2F',
      '%',
      '\t',
      '(',
      ')',
      ':',
      ';',
      '.',
      '?',
      '#',
      'https:',
      'other.test',
    );
    const returnUrl = fc.oneof(
      fc.array(piece).map((parts) => parts.join('')),
      fc.webUrl(),
      fc.string(),
    );
    const staysIn = async (text: string) => {
      const state = { url: `/login?returnUrl=${encodeURIComponent(text)}` };
      const result = await TestBed.runInInjectionContext(() => guestGuard({} as any, state as any));
      return new URL(`${result}`, location.origin).origin === location.origin;
    };
    await expectAsync(
      fc.assert(fc.asyncProperty(returnUrl, staysIn), {
        ...runs,
        examples: [['/(/////'], ['/(//other.test']],
      }),
    ).toBeResolved();
  }, 600_000);

  it('redirects from a URL whose parent has matrix parameters to that parent', async () => {
    const admin = page('admin', { canActivate: [roleGuard('admin', { redirectTo: '/shop' })] });
    boot([page('shop', { children: [admin] })]);
    await tab.login();
    expect(await go('/shop;lang=en/admin')).toBe('/shop');
  });

  it('follows a return URL that is below the login page, after its matrix parameters', async () => {
    boot([page('login/help')]);
    await tab.login();
    expect(await go(`/login?returnUrl=${encodeURIComponent('/login;lang=en/help')}`)).toBe(
      '/login;lang=en/help',
    );
  });

  it("leave a page when the contract's grants reads a signal, and that changes", async () => {
    const isOpen = signal(true);
    boot([page('area', { canActivate: [roleGuard('editor')] })], {
      contract: { grants: () => isOpen() },
    });
    await tab.login();
    expect(await go('/area')).toBe('/area');
    isOpen.set(false);
    expect(await url()).toBe('/forbidden');
  });

  it('report once what a rule throws as the open page is checked again', async () => {
    const errors: unknown[] = [];
    const handler = { handleError: (error) => errors.push(error) };
    TestBed.configureTestingModule({ providers: [{ provide: ErrorHandler, useValue: handler }] });
    const grants = (held) => held === 'editor' || held.missing.field;
    boot([page('area', { canActivate: [roleGuard('editor')] })], { contract: { grants } });
    await tab.login();
    await go('/area');
    await become('viewer');
    expect(errors).toEqual([jasmine.objectContaining({ code: 'bad-reply' })]);
  });

  for (const more of [[], [{ path: '**', redirectTo: 'private' }]]) {
    it(`names a redirect that leads nowhere, with${more.length ? '' : 'out'} a wildcard route`, async () => {
      boot(
        [page('private', { canActivate: [authGuard] })],
        { loginUrl: '/auth/login' },
        withRouterConfig({ resolveNavigationPromiseOnError: true }),
      );
      router.resetConfig([router.config[0], ...more]);
      await go('/private');
      expect(warnings()).toContain('redirected to /auth/login, which opens no page');
    });
  }

  it("lets any user in where the manual's guard finds no list in the route", async () => {
    const byData: AuthGuard = (route, target) => {
      const anyOf = route.data?.['roles'];
      return (anyOf?.length ? roleGuard({ anyOf }) : authGuard)(route, target);
    };
    boot([
      page('open', { canActivate: [byData] }),
      page('admin', { canActivate: [byData], data: { roles: ['admin'] } }),
    ]);
    await tab.login();
    expect([await go('/open'), await go('/admin')]).toEqual([
      '/open',
      jasmine.stringMatching(/^\/(forbidden)?$/),
    ]);
  });
});
