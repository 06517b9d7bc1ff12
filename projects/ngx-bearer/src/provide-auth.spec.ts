import { HttpBackend, HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  ApplicationRef,
  EnvironmentInjector,
  InjectionToken,
  PLATFORM_ID,
  createEnvironmentInjector,
  inject,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthService, authInterceptor, provideAuth, skipAuth, withIdleTimeout } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../spec/fake-browser';
import { grant } from '../spec/grants';

describe('provideAuth', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  for (const apiUrl of [
    '',
    ' ',
    [],
    undefined,
    'localhost:3000',
    '127.0.0.1:8080/api',
    'api.example.test',
    'https://',
    '/api?v=1',
    ['/api', ''],
  ]) {
    it(`fails at start-up on the apiUrl ${JSON.stringify(apiUrl)}, and shows the right form`, () => {
      expect(() => browser.start({ apiUrl })).toThrowError(
        /must look like '\/api' or 'https:\/\/host:port\/api'/,
      );
    });
  }

  for (const [config, message] of [
    [{ storage: 'local' }, /storage must be/],
    [{ timeoutMs: 0 }, /timeoutMs must be/],
    [{ contract: () => ({}) }, /call the preset/],
    [{ contract: { readToken: null } }, /no field "readToken"/],
  ] as any) {
    it(`refuses a config with ${message.source}`, () =>
      expect(() => browser.start(config)).toThrowError(message));
  }

  it('keeps the standard function for a contract field that is undefined', async () => {
    expect(
      (await browser.signedIn(grant(1), { contract: { login: undefined } })).auth.status(),
    ).toBe('signed-in');
  });

  it('runs a config function on first use, in an injection context', () => {
    const API = new InjectionToken('api', { factory: () => '/api' });
    const config = jasmine
      .createSpy()
      .and.callFake(() => ({ apiUrl: inject(API), storage: 'memory' }));
    TestBed.configureTestingModule({
      providers: [
        provideAuth(config),
        provideHttpClient(withInterceptors([authInterceptor])),
        { provide: HttpBackend, useValue: browser.network },
      ],
    });
    TestBed.inject(HttpClient).get('/config.json', { context: skipAuth() }).subscribe();
    expect(config).not.toHaveBeenCalled();
    TestBed.inject(AuthService);
    expect(config).toHaveBeenCalledTimes(1);
  });

  it('says how to add a missing interceptor', async () => {
    await browser.signedIn(grant(1), {}, [], []);
    expect(warnings()).toContain('withInterceptors([authInterceptor])');
  });

  it('warns of a second call, beside the first or in a lazy route', async () => {
    const second = () => provideAuth({ apiUrl: '/api', storage: 'memory' });
    const tab = await browser.open();
    expect(warnings()).toBe('');
    createEnvironmentInjector([second()], tab.injector).destroy();
    createEnvironmentInjector([second(), second()], TestBed.inject(EnvironmentInjector)).destroy();
    expect(warnings().match(/called twice/g)!.length).toBeGreaterThan(1);
  });

  it('lets a signed-in app become stable', async () => {
    await browser.signedIn();
    let stable = false;
    TestBed.inject(ApplicationRef)
      .whenStable()
      .then(() => (stable = true));
    await browser.clock.advance(0);
    expect([stable, browser.clock.pending]).toEqual([true, 1]);
  });

  it('on the server uses no storage, listener or timer, and shares nothing between requests', async () => {
    browser.storeFault = jasmine.createSpy();
    const listen = spyOn(window, 'addEventListener');
    const [first, second] = [1, 2].map(() =>
      browser.adopt(
        createEnvironmentInjector(
          [
            browser.providers({}, [withIdleTimeout({ afterMs: 1000 })]),
            { provide: PLATFORM_ID, useValue: 'server' },
          ],
          TestBed.inject(EnvironmentInjector),
        ),
      ),
    );
    await first.auth.setSession({ accessToken: 'a1', expiresIn: 100 }, { remember: false });
    await second.auth.ready();
    first.get('/api/first');
    second.get('/api/second');
    await browser.clock.advance(0);
    expect(browser.network.all.map(({ token }) => token)).toEqual(['a1', null]);
    expect([second.auth.status(), browser.clock.pending, document.cookie]).toEqual([
      'restoring',
      0,
      jasmine.stringMatching(/^(?!.*ngx-bearer)/),
    ]);
    expect(browser.storeFault).not.toHaveBeenCalled();
    expect(listen).not.toHaveBeenCalled();
  });
});
