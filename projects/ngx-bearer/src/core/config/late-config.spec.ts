import { HttpBackend, HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  EnvironmentInjector,
  ErrorHandler,
  createEnvironmentInjector,
  inject,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthService, authInterceptor, provideAuth } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('a config that comes late', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  function lazyApp(config) {
    return createEnvironmentInjector(
      [
        provideAuth(() => ({ storage: 'memory', ...config() })),
        provideHttpClient(withInterceptors([authInterceptor])),
        { provide: HttpBackend, useValue: browser.network },
      ],
      TestBed.inject(EnvironmentInjector),
    );
  }

  it('lets an early request go bare, and is read again at the next use', async () => {
    const loaded: { settings?: object } = {};
    const app = lazyApp(() => loaded.settings);
    app.get(HttpClient).get('/i18n/en.json').subscribe();
    expect([browser.network.one('/en.json').token, warnings()]).toEqual([
      null,
      jasmine.stringContaining('pass a promise'),
    ]);
    loaded.settings = { apiUrl: '/api' };
    const tab = browser.adopt(app);
    await tab.login();
    tab.get();
    expect(browser.network.one('/data').token).toBe('a1');
  });

  it('may make a request while it is read', () => {
    const app = lazyApp(
      () => (inject(HttpClient).get('/i18n/en.json').subscribe(), { apiUrl: '/api' }),
    );
    expect([
      browser.adopt(app).injector.get(AuthService).status(),
      browser.network.all.length,
    ]).toEqual(['restoring', 1]);
  });

  it("says what '/' and '/api' cover in place of an empty apiUrl", () =>
    expect(() => browser.start({ apiUrl: '' })).toThrowError(
      /'\/' to send .* own origin.*'\/api' to send/,
    ));

  describe('as a promised apiUrl', () => {
    let give, fail, apiUrl;
    beforeEach(() => {
      apiUrl = new Promise((resolve, reject) => ([give, fail] = [resolve, reject]));
    });
    const sent = () =>
      browser.network.open().map(({ request, token }) => `${request.url} ${token}`);

    it("holds a user's requests until it is known which get the token", async () => {
      (await browser.signedIn()).close();
      const tab = browser.start({ apiUrl });
      tab.get('/v2/data');
      tab.get('/i18n/en.json');
      await settle();
      expect([tab.auth.status(), sent()]).toEqual(['signed-in', []]);
      give('/v2');
      await settle();
      expect(sent()).toEqual(['/v2/data a1', '/i18n/en.json null']);
    });

    it("lets a guest's requests go, and holds the login", async () => {
      const tab = browser.start({ apiUrl });
      tab.get('/settings.json');
      track(tab.auth.login({}));
      await settle();
      expect(sent()).toEqual(['/settings.json null']);
      give(['/v2', '/files']);
      await settle();
      expect(sent()[1]).toBe(`/v2${LOGIN} null`);
    });

    it('holds the refresh of a restore', async () => {
      (await browser.signedIn()).close();
      browser.clock.jump(100_000);
      const tab = await browser.open({ apiUrl });
      give('/v2');
      await settle();
      await browser.network.one(`/v2${REFRESH}`).reply(200, grant(2));
      expect(await tab.auth.getAccessToken()).toBe('a2');
    });

    it('holds nothing for longer than timeoutMs', async () => {
      (await browser.signedIn()).close();
      const tab = await browser.open({ apiUrl });
      tab.get('/settings.json');
      const login = track(tab.auth.login({}));
      await browser.clock.advance(10_000);
      expect([sent(), login.error.code]).toEqual([['/settings.json null'], 'unavailable']);
      expect(warnings()).toContain('skipAuth()');
    });

    for (const [name, end] of [
      ['fails', () => fail(new Error('No settings'))],
      ['is no URL', () => give('host:80')],
    ] as const) {
      it(`is reported if it ${name}, and the session stays`, async () => {
        const report = spyOn(TestBed.inject(ErrorHandler), 'handleError');
        (await browser.signedIn()).close();
        const tab = await browser.open({ apiUrl });
        end();
        const login = track(tab.auth.login({}));
        tab.get();
        await settle();
        expect([report.calls.count(), login.error.code, sent(), tab.auth.status()]).toEqual([
          1,
          'unavailable',
          ['/api/data null'],
          'signed-in',
        ]);
      });
    }
  });
});
