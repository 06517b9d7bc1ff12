import { EnvironmentInjector, ErrorHandler, InjectionToken, Injector, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Router } from '@angular/router';
import {
  AuthService,
  ExternalLogin,
  authGuard,
  callbackGuard,
  onUserLeft,
  withExternalLogin,
  withReauthentication,
  withUserInitializer,
} from 'ngx-bearer';
import { Subject } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { REFRESH } from '../../../spec/grants';
import { FormPage, RoutedTab, grantFor } from '../../../spec/routed-tab';
import { STORED_V1 } from '../../../spec/stored-v1';

describe('withUserInitializer', () => {
  let browser: FakeBrowser;
  let errors: unknown[];
  useFakeBrowser((fresh) => ([browser, errors] = [fresh, []]));
  const form = { path: 'form', component: FormPage, canActivate: [authGuard] };

  function boot(load: () => unknown, ...more) {
    const handler = { handleError: (error) => errors.push(error) };
    TestBed.configureTestingModule({ providers: [{ provide: ErrorHandler, useValue: handler }] });
    return RoutedTab.boot(browser, [form], {}, [withUserInitializer(load), ...more]);
  }

  it('cleans up once for an initializer that has failed and run again', async () => {
    let [runs, cleanUps] = [0, 0];
    const app = boot(() => {
      onUserLeft(() => cleanUps++);
      if (!runs++) throw new Error('down');
    });
    await app.login(grantFor('first', 1));
    await app.url();
    await app.go('/form');
    app.auth.logout();
    expect({ runs, cleanUps }).toEqual({ runs: 2, cleanUps: 1 });
  });

  it('runs at a restore, a change of user and a sign-in, and at nothing else', async () => {
    browser.stored = STORED_V1;
    const runs: unknown[] = [];
    const app = boot(() => runs.push(inject(AuthService).userId()), withReauthentication());
    await app.go('/form');
    await app.login(grantFor('first', 1));
    await app.url();
    await browser.clock.advance(75_000);
    await browser.network.one(REFRESH).reply(200, grantFor('first', 2));
    await browser.clock.advance(75_000);
    await browser.network.one(REFRESH).reply(401);
    expect(app.auth.isLocked()).toBeTrue();
    await app.login(grantFor('first', 3));
    expect(runs).toEqual([null, 'first']);
    app.auth.logout();
    await app.login(grantFor('first', 4));
    await app.url();
    expect(runs).toEqual([null, 'first', 'first']);
  });

  it("keeps each user's first page until all of their data is there", async () => {
    const loads: Subject<void>[] = [];
    const load = () => loads[loads.push(new Subject()) - 1];
    const app = boot(load, withUserInitializer(load));
    await app.go('/form');
    for (const [n, id] of ['first', 'second'].entries()) {
      await app.login(grantFor(id, n));
      for (const loading of [0, 1]) {
        await app.url();
        expect(app.input).toBeNull();
        loads[2 * n + loading].complete();
      }
      expect([await app.url(), app.input]).toEqual(['/form', jasmine.anything()]);
    }
  });

  it('is waited for no longer than timeoutMs, and by no public page', async () => {
    browser.stored = STORED_V1;
    const app = boot(() => new Promise(() => undefined));
    expect([await app.go('/public'), await app.go('/form')]).toEqual(['/public', '/public']);
    await browser.clock.advance(10_000);
    expect(await app.url()).toBe('/form');
  });

  const failure = new Error('No menu');
  for (const load of [
    () => Promise.reject(failure),
    () => {
      throw failure;
    },
  ]) {
    it(`reports the failure of ${load}, and goes on`, async () => {
      browser.stored = STORED_V1;
      expect([await boot(load).go('/form'), errors]).toEqual(['/form', [failure]]);
    });
  }

  it('runs a load that has failed again at the next guarded navigation, and no other', async () => {
    browser.stored = STORED_V1;
    const runs: string[] = [];
    const flaky = () => (runs.push('flaky') < 3 ? Promise.reject(failure) : null);
    const app = boot(
      flaky,
      withUserInitializer(() => runs.push('good')),
    );
    for (const url of ['/form', '/public']) await app.go(url);
    expect(runs).toEqual(['flaky', 'good']);
    for (const url of ['/form', '/public', '/form']) await app.go(url);
    expect([runs, errors]).toEqual([['flaky', 'good', 'flaky'], [failure]]);
  });

  it('does not run a load again that has only timed out', async () => {
    browser.stored = STORED_V1;
    const load = jasmine.createSpy().and.returnValue(new Promise(() => undefined));
    const app = boot(load);
    await browser.clock.advance(10_000);
    expect([await app.go('/form'), load.calls.count()]).toEqual(['/form', 1]);
  });

  it("ties onUserLeft in a load to that one user, and a root service's to the app", async () => {
    const log: unknown[] = [];
    const STORE = new InjectionToken('', { factory: () => onUserLeft(() => log.push('store')) });
    const app = boot(() => {
      const id = inject(AuthService).userId();
      expect(inject(Injector)).toBe(TestBed.inject(EnvironmentInjector));
      inject(STORE);
      onUserLeft(() => log.push(id));
    });
    for (const [n, id] of ['first', 'second', 'third'].entries()) {
      await app.login(grantFor(id, n));
      await app.url();
    }
    expect(log).toEqual(['store', 'first', 'store', 'second']);
  });

  it("drops the last user's loading", async () => {
    const loading = new Subject<void>();
    const app = boot(() => loading);
    await app.login();
    await app.url();
    expect(loading.observed).toBeTrue();
    app.auth.logout();
    expect([loading.observed, await app.go('/form')]).toEqual([false, '/login?returnUrl=%2Fform']);
  });

  describe('that adds routes', () => {
    const addRoutes = async () => {
      const router = inject(Router);
      await new Promise((resolve) => setTimeout(resolve, 100));
      router.resetConfig([{ ...form, path: 'added' }, ...router.config]);
    };

    it('opens a reloaded link to one', async () => {
      browser.stored = STORED_V1;
      const app = boot(addRoutes);
      await app.go('/added?x=1');
      await browser.clock.advance(100);
      expect([await app.url(), FormPage.log]).toEqual(['/added?x=1', ['built']]);
    });

    it('opens a link to one once a failed load has worked', async () => {
      browser.stored = STORED_V1;
      const load = () => (errors.length ? addRoutes() : Promise.reject(failure));
      const app = boot(load);
      await app.go('/form');
      app.router.resetConfig([{ path: '**', canActivate: [authGuard], children: [] }]);
      await app.go('/added');
      await browser.clock.advance(100);
      expect([await app.url(), !!app.input]).toEqual(['/added', true]);
    });

    it("keeps a guest's public form when they sign in without leaving it", async () => {
      const app = boot(addRoutes);
      app.router.resetConfig([{ path: 'contact', component: FormPage }]);
      await app.go('/contact');
      await app.login();
      await browser.clock.advance(100);
      expect([await app.url(), FormPage.log]).toEqual(['/contact', ['built']]);
    });

    for (const stored of [null, STORED_V1]) {
      it(`goes from a provider's callback to the return URL, ${stored ? 'over a session' : 'as a guest'}`, async () => {
        browser.stored = stored;
        const started = { state: 's', startedAt: Date.now(), returnUrl: '/added' };
        sessionStorage.setItem('ngx-bearer:default:external', JSON.stringify(started));
        const app = boot(addRoutes, withExternalLogin({ start: () => ({ url: '/go' }) }));
        app.router.resetConfig([
          { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
          ...app.router.config,
        ]);
        await app.go('/auth/callback?state=s&token=a2');
        await browser.clock.advance(100);
        expect([await app.url(), app.injector.get(ExternalLogin).error()]).toEqual([
          '/added',
          null,
        ]);
      });
    }

    it('opens a return URL to one', async () => {
      const app = boot(addRoutes);
      await app.go('/login?returnUrl=%2Fadded');
      await app.login();
      await app.url();
      await browser.clock.advance(100);
      expect([await app.url(), FormPage.log]).toEqual(['/added', ['built']]);
    });
  });

  it('refuses anything but a function', () =>
    expect(() => withUserInitializer(Promise.resolve() as any)).toThrowError(/with a function/));
});
