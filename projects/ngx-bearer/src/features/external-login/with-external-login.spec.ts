import { Location } from '@angular/common';
import { TestBed } from '@angular/core/testing';
import {
  ExternalLogin,
  authGuard,
  callbackGuard,
  injectLogin,
  withCookieSession,
  withExternalLogin,
} from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant, plainGrant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab } from '../../../spec/routed-tab';

// Real trips to a provider, hash routing and <base href> are proved in e2e/interop.
describe('withExternalLogin', () => {
  let browser: FakeBrowser;
  let app: RoutedTab;
  let external: ExternalLogin;
  let left: { url: URL; form?: FormData };
  useFakeBrowser((fresh) => (browser = fresh));

  const stay = (event) => {
    left = { url: new URL(event.destination.url), form: event.formData };
    event.preventDefault();
  };
  beforeEach(() => window['navigation'].addEventListener('navigate', stay));
  afterEach(() => {
    window['navigation'].removeEventListener('navigate', stay);
    document.querySelectorAll('body > form').forEach((form) => form.remove());
  });

  const routes = [
    { path: 'auth/callback', canActivate: [callbackGuard], children: [] },
    { path: 'form', component: FormPage, canActivate: [authGuard] },
  ];
  const cookieMode = { storage: 'memory', contract: { withCredentials: true } } as const;
  const start = ({ provider, callbackUrl }) => ({
    url: `/auth/${provider}`,
    params: { redirect_uri: callbackUrl },
  });

  function boot(options = {}, config = {}) {
    app = RoutedTab.boot(browser, routes, config, [withExternalLogin({ start, ...options })]);
    external = TestBed.inject(ExternalLogin);
  }

  /** Starts a login on the way to the form, and resolves with the callback's path and state. */
  async function leave(options?: object, from = '/form?patient=7') {
    await app.go(from);
    await external.start('google', options);
    const { pathname, search } = new URL(left.url.searchParams.get('redirect_uri')!);
    return pathname + search;
  }
  const TO_LOGIN = '/login?returnUrl=%2Fform%3Fpatient%3D7';

  for (const back of ['&token=a1', '#access_token=a1&expires_in=60', '&accessToken=a1']) {
    it(`signs in with ${back}, goes on to the return URL, and leaves the token in no history`, async () => {
      boot();
      const callback = await leave({ remember: false });
      expect([left.url.pathname, callback]).toEqual([
        '/api/auth/google',
        jasmine.stringMatching(/^\/auth\/callback\?state=[\d-]{20,}$/),
      ]);
      expect(await app.go(callback + back)).toBe('/form?patient=7');
      expect([app.auth.accessToken(), external.error(), sessionStorage.length]).toEqual([
        'a1',
        null,
        0,
      ]);
      expect(TestBed.inject(Location)['urlChanges'].join()).not.toContain('a1');
      expect(browser.stored).toContain('"remember":false');
    });
  }

  it('posts a form, with its values as text', async () => {
    const form = { submit: '"><b>', csrf: null };
    boot({ start: async () => ({ url: '/redirect', form }) });
    const leaving = new Promise((resolve) =>
      window['navigation'].addEventListener('navigate', resolve, { once: true }),
    );
    await external.start('google');
    await leaving;
    expect([left.url.pathname, Object.fromEntries(left.form as any)]).toEqual([
      '/api/redirect',
      { submit: '"><b>' },
    ]);
  });

  for (const [status, lands, code] of [
    [200, '/form?patient=7', undefined],
    [400, TO_LOGIN, 'rejected'],
  ] as const) {
    it(`trades a code, and goes to ${lands} on ${status}`, async () => {
      boot({ finish: ({ code }) => ({ url: '/auth/exchange', body: { code } }) });
      await app.go(`${await leave()}&code=c%261`);
      expect(browser.network.one('/exchange').request.body).toEqual({ code: 'c&1' });
      await browser.network.one('/exchange').reply(status, grant(1));
      expect([await app.url(), external.error()?.code]).toEqual([lands, code]);
    });
  }

  it('asks the server in cookie mode, and says why it may know nobody', async () => {
    boot({}, cookieMode);
    await app.go(await leave());
    await browser.network.one(REFRESH).reply(401);
    expect([await app.url(), external.error()?.code, warnings()]).toEqual([
      TO_LOGIN,
      'rejected',
      jasmine.stringContaining('nobody is signed in'),
    ]);
    await app.go(await leave());
    await browser.network.one(REFRESH).reply(200, plainGrant(1));
    expect([await app.url(), external.error()]).toEqual(['/form?patient=7', null]);
  });

  it("does not leave while the last user's cookie is still good", async () => {
    boot({}, cookieMode);
    await app.login(plainGrant(1));
    app.auth.logout();
    await browser.network.one(LOGOUT).reply(0);
    const outcome = track(external.start('google'));
    await settle();
    await browser.network.one(LOGOUT).reply(0);
    expect([outcome.error.code, external.error(), sessionStorage.length]).toEqual([
      'unavailable',
      outcome.error,
      0,
    ]);
  });

  it('names what came back if there is no token, and never its value', async () => {
    boot();
    await app.go(`${await leave()}&ticket=secret`);
    expect(external.error()?.message).toMatch(/finish\(\) that reads one of: state, ticket\.$/);
  });

  for (const back of [
    'error=access_denied&error_description=%3Cb%3ENo',
    'error=%3Cb%3ENo',
    'reason=%3Cb%3ENo',
  ]) {
    it(`takes ${back} for a cancel, also without the state, and keeps the return URL`, async () => {
      boot();
      await leave();
      expect(await app.go(`/auth/callback?${back}&token=a1`)).toBe(TO_LOGIN);
      expect([external.error()?.code, external.error()?.serverMessage, app.auth.status()]).toEqual([
        'rejected',
        '<b>No',
        'signed-out',
      ]);
    });
  }

  for (const [name, callback] of Object.entries({
    'was never started': async () => '/auth/callback?state=1',
    'has another state': async () => `${await leave()}0`,
    'has no state': async () => (await leave()).split('=')[0],
    'is over ten minutes old': () => leave().finally(() => browser.clock.jump(600_000)),
    'was used before': async () => {
      const url = await leave();
      await app.go(`${url}&error=cancelled`);
      return url;
    },
  })) {
    it(`changes no session for a return that ${name}`, async () => {
      boot();
      await app.login(grant(1, { expires_in: 3600 }));
      await app.go(`${await callback()}&token=forged`);
      expect([app.auth.accessToken(), app.events, await app.url()]).toEqual([
        'a1',
        [],
        jasmine.stringMatching(/^\/(form|$)/),
      ]);
    });
  }

  it('shows no words from an address that it did not ask for', async () => {
    boot();
    expect(await app.go('/auth/callback?error=Call+this+number')).toBe('/login');
    expect([external.error()?.code, external.error()?.serverMessage]).toEqual([
      'bad-reply',
      undefined,
    ]);
  });

  it('with checkState: false, still wants a login that this tab started', async () => {
    boot({ checkState: false });
    await app.go('/auth/callback?token=forged');
    await leave();
    await app.go('/auth/callback?token=a1');
    await app.go('/auth/callback?token=forged');
    expect(app.auth.accessToken()).toBe('a1');
  });

  for (const [from, returnUrl, lands] of [
    ['/login', undefined, '/'],
    ['/news?p=2', undefined, '/news?p=2'],
    ['/login', '/form', '/form'],
    ['/login', '//other.test', '/'],
  ]) {
    it(`goes from ${from} with the return URL ${returnUrl} to ${lands}`, async () => {
      boot();
      expect(await app.go(`${await leave({ returnUrl }, from)}&token=a1`)).toBe(lands!);
    });
  }

  it("reports a start that can't be made", async () => {
    boot();
    spyOn(Storage.prototype, 'setItem').and.throwError('denied');
    await expectAsync(external.start('google')).toBeRejectedWithError(/needs sessionStorage/);
  });

  it('reports a finish that throws', async () => {
    boot({ finish: () => JSON.parse('{') });
    await app.go(await leave());
    expect(external.error()?.message).toBe('bad-reply: finish threw');
  });

  it('names the feature that callbackGuard needs', () =>
    expectAsync(
      RoutedTab.boot(browser, routes).router.navigateByUrl('/auth/callback'),
    ).toBeRejectedWithError(/needs withExternalLogin/));

  for (const [options, fix] of [
    [undefined, /needs start/],
    [{ start, finish: '/exchange' }, /finish must be a function/],
    [{ start, callbackPath: 'auth/callback' }, /such as '\/auth\/callback'/],
    [{ start, checkState: 'no' }, /true or false/],
  ] as any) {
    it(`is refused with the fix ${fix.source}`, () =>
      expect(() => withExternalLogin(options)).toThrowError(fix));
  }

  for (const [back, text] of [
    ['&error=access_denied&error_description=', 'access_denied'],
    ['0&error=access_denied&error_description=Call+this+number', undefined],
  ]) {
    it(`takes the state and then ${back} for a refusal, with the text ${text}`, async () => {
      boot();
      await app.go((await leave()) + back);
      expect([external.error()?.code, external.error()?.serverMessage]).toEqual(['rejected', text]);
    });
  }

  it('sets no error if the server has a step open after the provider', async () => {
    browser.standsInForIndexedDb = true;
    const readStep = ({ body }) => (body?.next ? { kind: body.next } : null);
    browser.network.onRequest = (exchange) => exchange.reply(401, { next: 'totp' });
    app = RoutedTab.boot(browser, routes, {}, [
      withExternalLogin({ start }),
      withCookieSession({ readStep }),
    ]);
    external = TestBed.inject(ExternalLogin);
    expect([await app.go(await leave()), external.error()]).toEqual([TO_LOGIN, null]);
    expect(TestBed.runInInjectionContext(injectLogin).step()?.kind).toBe('totp');
  });
});
