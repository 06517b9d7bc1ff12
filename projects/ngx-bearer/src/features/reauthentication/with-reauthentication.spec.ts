import { authGuard, skipAuth, withIdleTimeout, withReauthentication } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH } from '../../../spec/grants';
import { FormPage, RoutedTab, grantFor } from '../../../spec/routed-tab';

describe('withReauthentication', () => {
  let browser: FakeBrowser;
  let app: RoutedTab;
  useFakeBrowser((fresh) => (browser = fresh));

  async function open(config = {}, features = [withReauthentication()], url = '/form') {
    const guarded = { component: FormPage, canActivate: [authGuard] };
    const children = ['one', 'two'].map((path) => ({ path, component: FormPage }));
    const routes = [
      { path: 'form', ...guarded },
      { path: 'other', ...guarded },
      { path: 'lazy', component: FormPage, canMatch: [authGuard] },
      { path: 'area', canActivate: [authGuard], children },
    ];
    app = RoutedTab.boot(browser, routes, config, features);
    await app.login(grantFor('first', 1));
    await app.go(url);
  }

  /** Ends the session on the server. Returns the request that found out. */
  async function revoke() {
    const request = app.get('/api/0');
    await browser.network.one('/0').reply(401);
    await browser.network.one(REFRESH).reply(401);
    await app.url();
    return request;
  }
  const sentSince = (count: number) =>
    browser.network.all
      .slice(count)
      .filter(({ request }) => !request.url.includes('/auth/'))
      .map(({ request, token }) => `${request.url} ${token}`);

  it('keeps the page, the user and what hasRole shows, and drops the tokens', async () => {
    await open();
    const { input, auth } = app;
    const user = auth.user();
    await revoke();
    expect([auth.isLocked(), auth.status(), auth.roles()]).toEqual([true, 'signed-in', ['editor']]);
    expect([await app.url(), app.events, browser.stored]).toEqual(['/form', [], null]);
    expect(await auth.getAccessToken()).toBeNull();
    expect(auth.user()).toBe(user);

    await app.login(grantFor('first', 2));
    expect([await app.url(), auth.isLocked(), FormPage.log]).toEqual(['/form', false, ['built']]);
    expect(app.input).toBe(input);
  });

  it('sends the held requests once each, in the order in which they were made', async () => {
    await open();
    app.get('/api/slow');
    const first = await revoke();
    const count = browser.network.all.length;
    app.get('/api/1');
    app.http.get('/api/cancelled').subscribe().unsubscribe();
    await browser.network.one('/slow').reply(401);
    expect([first.settled, sentSince(count)]).toEqual([false, []]);

    await (await browser.open()).login(grantFor('first', 2));
    expect(sentSince(count)).toEqual(['/api/slow a2', '/api/0 a2', '/api/1 a2']);
    await browser.network.one('/0').reply(200, 'saved');
    expect([first.value, app.events]).toEqual(['saved', ['refreshed']]);
  });

  it('sends a request again whose refusal comes after the unlock', async () => {
    await open();
    app.get('/api/slow');
    await revoke();
    await app.login(grantFor('first', 2));
    await browser.network.one('/slow').reply(401);
    expect(browser.network.one('/slow').token).toBe('a2');
  });

  it('stays locked after a wrong password or an outage', async () => {
    await open();
    const request = await revoke();
    for (const status of [401, 503, 0]) await app.loginError(status);
    expect([app.auth.isLocked(), request.settled, await app.url()]).toEqual([true, false, '/form']);
  });

  for (const id of ['second', undefined]) {
    it(`fails the held requests and builds the page anew for the user id ${id}`, async () => {
      await open();
      const held = [await revoke(), app.get('/api/1')];
      const count = browser.network.all.length;
      await (await browser.open()).login(grantFor(id, 2));
      expect([await app.url(), app.auth.isLocked(), app.events]).toEqual([
        '/form',
        false,
        ['signed-in'],
      ]);
      expect([held.map(({ error }) => error.status), sentSince(count)]).toEqual([[401, 401], []]);
      expect(FormPage.log).toEqual(['built', 'destroyed', 'built']);
    });
  }

  for (const where of ['this tab', 'another tab']) {
    it(`is an ordinary sign-out after a logout in ${where}`, async () => {
      await open();
      const other = await browser.open();
      const request = await revoke();
      (where === 'this tab' ? app : other).auth.logout();
      expect([await app.url(), app.auth.status(), request.error.status, app.events]).toEqual([
        '/login',
        'signed-out',
        401,
        ['signed-out:logout'],
      ]);
    });
  }

  for (const [from, to, lands] of [
    ['/form', '/other', '/login?returnUrl=%2Fother'],
    ['/form', '/lazy', '/login?returnUrl=%2Flazy'],
    ['/area/one', '/area/two', '/login?returnUrl=%2Farea%2Ftwo'],
    ['/form', '/public', '/public'],
    ['/form', '/login', '/login'],
  ]) {
    it(`is an ordinary sign-out on the way from ${from} to ${to}`, async () => {
      await open({}, undefined, from);
      const request = await revoke();
      expect([await app.go(to), app.auth.isLocked(), request.error.status, app.events]).toEqual([
        lands,
        false,
        401,
        ['signed-out:rejected'],
      ]);
    });
  }

  it('stays locked when only the query changes', async () => {
    await open({}, undefined, '/lazy');
    await revoke();
    expect([await app.go('/lazy?tab=2'), app.auth.isLocked()]).toEqual(['/lazy?tab=2', true]);
  });

  it('does not lock a public page', async () => {
    await open({}, undefined, '/public');
    const request = await revoke();
    expect([app.auth.status(), request.error.status]).toEqual(['signed-out', 401]);
  });

  it('fails a request after holdMs, and the 101st at once', async () => {
    await open({}, [withReauthentication({ holdMs: 5000 })]);
    const first = await revoke();
    await browser.clock.advance(1000);
    const more = Array.from({ length: 100 }, () => app.get());
    await settle();
    expect(more.map(({ error }) => error?.status)).toEqual([...Array(99).fill(undefined), 401]);
    await browser.clock.advance(4000);
    expect([first.error.status, more[0].settled, app.auth.isLocked()]).toEqual([401, false, true]);
  });

  it('lets pass what needs no token of ours', async () => {
    await open();
    await revoke();
    const count = browser.network.all.length;
    app.get('/api/captcha', { context: skipAuth() });
    app.get('/api/own', { headers: { Authorization: 'Basic x' } });
    app.get('/assets/en.json');
    expect(sentSince(count)).toEqual([
      '/api/captcha null',
      '/api/own Basic x',
      '/assets/en.json null',
    ]);
  });

  it('locks at the idle time-out', async () => {
    await open({}, [withReauthentication(), withIdleTimeout({ afterMs: 60_000 })]);
    await browser.clock.advance(60_000);
    expect([await app.url(), app.auth.isLocked(), browser.stored]).toEqual(['/form', true, null]);
  });

  it('holds a request that finds the session run out, and never sends it bare', async () => {
    await open({ contract: { refresh: null } });
    browser.clock.jump(100_000);
    app.get();
    await settle();
    expect([app.auth.isLocked(), sentSince(0)]).toEqual([true, []]);
    await app.login(grantFor('first', 2));
    expect(sentSince(0)).toEqual(['/api/data a2']);
  });

  it('refuses a holdMs that is no duration', () =>
    expect(() => withReauthentication({ holdMs: NaN })).toThrowError(/holdMs/));

  it('gives the lock up for a sibling page below a parent with matrix parameters', async () => {
    await open({}, undefined, '/area;id=1/one');
    await revoke();
    expect(await app.go('/area;id=1/two')).toMatch(/^\/login/);
  });
});
