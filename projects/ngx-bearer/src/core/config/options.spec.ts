import { provideHttpClient, withInterceptors, withXsrfConfiguration } from '@angular/common/http';
import { EnvironmentInjector, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthService, authInterceptor, roleGuard, standardContract } from 'ngx-bearer';
import { jhipster, oauth2, simpleJwt } from 'ngx-bearer/contracts';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { RoutedTab } from '../../../spec/routed-tab';
import { Tab } from '../../../spec/tab';

describe('the options for a grown app', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const calls = () =>
    browser.network.all.map(
      ({ request }) => `${request.method} ${request.url} ${request.serializeBody()}`,
    );

  describe('paths', () => {
    async function liveThrough(config: object) {
      const tokens = { access: 'a1', refresh: 'r1', id_token: 'a1', ...grant(1) };
      browser.network.onRequest = (exchange) => exchange.reply(200, tokens);
      const { auth } = await browser.open(config);
      await auth.login({ name: 'x' });
      await auth.refresh();
      await auth.logout();
    }

    it("move a preset's calls, and keep their bodies", async () => {
      await liveThrough({ contract: simpleJwt(), paths: { refresh: '/renew', logout: undefined } });
      expect(calls().slice(1)).toEqual([
        'POST /api/renew {"refresh":"r1"}',
        'POST /api/token/blacklist/ {"refresh":"r1"}',
      ]);
    });

    it('turn on the standard call where the contract has none', async () => {
      const paths = { login: '/in', refresh: '/renew', logout: '/out', profile: '/me' };
      await liveThrough({ contract: { ...jhipster(), profile: null }, paths });
      expect(calls()).toEqual([
        'POST /api/in {"rememberMe":false,"name":"x"}',
        'GET /api/me null',
        'POST /api/renew null',
        'POST /api/out null',
      ]);
    });

    it("leave tokens that can't be renewed as they are", async () => {
      const contract = oauth2({ tokenUrl: '/token', clientId: 'web' });
      const { auth } = await browser.open({ contract, paths: { refresh: '/renew' } });
      await auth.setSession({ accessToken: 'a1' });
      await expectAsync(auth.refresh()).toBeRejected();
      expect(calls()).toEqual([]);
    });

    it("can be had by hand too, from the standard contract's calls", async () => {
      const refresh = (tokens) => ({ ...standardContract.refresh(tokens), url: '/renew' });
      await liveThrough({ contract: { refresh } });
      expect(calls()[1]).toBe('POST /api/renew {"refresh_token":"r1"}');
    });
  });

  describe('skipUrls', () => {
    const skipUrls = ['/i18n', '/config.json'];

    it('get no token, by whole segments', async () => {
      const tab = await browser.signedIn(grant(1), { apiUrl: '/', skipUrls });
      for (const url of ['i18n/en.json', '/config.json?v=2', '/i18n/../notes', '/i18nx'])
        tab.get(url);
      expect(browser.network.open().map(({ token }) => token)).toEqual([null, null, 'a1', 'a1']);
    });

    it('wait for neither the stored session nor a promised apiUrl', () => {
      browser.start({ apiUrl: new Promise(() => undefined), skipUrls }).get('/config.json');
      expect(calls()).toEqual(['GET /config.json null']);
    });
  });

  it("skipInterceptors takes our calls past the app's interceptors, but not past its XSRF header", async () => {
    const seen: string[] = [];
    const note = (request, next) => (seen.push(request.url), next(request));
    const [auth, , backend] = browser.providers({ skipInterceptors: true });
    const xsrf = withXsrfConfiguration({ cookieName: 'csrftoken', headerName: 'X-CSRFToken' });
    const providers = [
      auth,
      provideHttpClient(withInterceptors([note, authInterceptor, note]), xsrf),
      backend,
    ];
    TestBed.configureTestingModule({ providers });
    const tab = new Tab(TestBed.inject(EnvironmentInjector), browser.network);
    document.cookie = 'csrftoken=x1;path=/';
    await tab.login();
    document.cookie = 'csrftoken=;path=/;max-age=0';
    tab.get();
    await browser.network.one('/data').reply(401);
    await browser.network.one(REFRESH).reply(503);
    expect([new Set(seen), warnings()]).toEqual([new Set(['/api/data']), '']);
    expect(browser.network.all[0].request.headers.get('X-CSRFToken')).toBe('x1');
  });

  it('homeUrl may be a function of the user, and forbiddenUrl follows it', async () => {
    const homeUrl = () => `/${inject(AuthService).roles()[0]}`;
    const app = RoutedTab.boot(
      browser,
      [{ path: 'secret', canMatch: [roleGuard('x')], children: [] }],
      { homeUrl },
    );
    await app.go('/login');
    await app.login();
    expect(await app.url()).toBe('/editor');
    await app.login(grant(2, { user: { roles: ['viewer'] } }));
    expect(await app.go('/secret')).toBe('/viewer');
  });

  it('homeUrl is refused if its function returns no URL', async () => {
    const app = RoutedTab.boot(browser, [], { homeUrl: (async () => '/') as any });
    await app.login();
    const outcome = track(app.router.navigateByUrl('/login'));
    await settle();
    expect(outcome.error.message).toContain('homeUrl must return a URL');
  });

  for (const [config, message] of [
    [{ paths: '/auth' }, /paths must be an object such as/],
    [{ paths: { me: '/me' } }, /no field "me".*login, refresh, logout, profile/],
    [{ paths: { refresh: null } }, /use contract.refresh/],
    [{ paths: { login: '' } }, /paths.login must be a path/],
    [{ skipUrls: '/assets' }, /skipUrls must be a list such as/],
    [{ skipUrls: [/assets/] }, /skipUrls must be/],
    [{ skipUrls: ['/assets/*'] }, /no wildcard/],
    [{ skipUrls: [''] }, /skipUrls must be/],
    [{ skipInterceptors: 'yes' }, /true or false/],
    [{ homeUrl: ['/home'] }, /homeUrl must be a URL/],
  ] as any) {
    it(`refuses ${JSON.stringify(config)}, with the fix`, () =>
      expect(() => browser.start(config)).toThrowError(message));
  }
});
