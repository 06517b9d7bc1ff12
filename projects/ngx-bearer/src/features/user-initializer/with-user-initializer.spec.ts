import { ErrorHandler, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Router } from '@angular/router';
import { AuthService, authGuard, withReauthentication, withUserInitializer } from 'ngx-bearer';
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
