import { AuthError } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, LOGOUT, REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('login and logout', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const boom = () => {
    throw new TypeError('boom');
  };

  it('goes from restoring to signed out to signed in', async () => {
    const { auth, events } = browser.start();
    const view = () => [
      auth.status(),
      auth.isAuthenticated(),
      auth.user(),
      auth.roles(),
      auth.claims(),
      auth.expiresAt(),
      auth.receivedAt(),
    ];
    expect(view()).toEqual(['restoring', false, null, [], null, null, null]);
    await expectAsync(auth.refresh()).toBeRejectedWith(
      jasmine.objectContaining({ code: 'no-session' }),
    );
    await expectAsync(auth.reloadUser()).toBeRejectedWith(
      jasmine.objectContaining({ code: 'no-session' }),
    );
    expect([auth.status(), await auth.getAccessToken()]).toEqual(['signed-out', null]);
    await auth.setSession({ accessToken: jwt({ role: 'admin' }), expiresIn: 60 });
    expect(view()).toEqual([
      'signed-in',
      true,
      { role: 'admin' },
      ['admin'],
      { role: 'admin' },
      Date.now() + 60_000,
      Date.now(),
    ]);
    expect(events).toEqual(['signed-in']);
  });

  for (const [status, body, code, serverMessage] of [
    [401, { message: 'Wrong password' }, 'rejected', 'Wrong password'],
    [400, { error: 'invalid_grant', error_description: 'Locked' }, 'rejected', 'Locked'],
    [422, { message: ['Too short', 'Too plain'] }, 'rejected', 'Too short'],
    [401, 'Bad credentials', 'rejected', 'Bad credentials'],
    [401, '"密码错误"', 'rejected', '密码错误'],
    [401, { message: 7 }, 'rejected', undefined],
    [0, null, 'unavailable', undefined],
    [429, { detail: 'Slow down' }, 'unavailable', 'Slow down'],
    [502, '\n<html>Bad gateway</html>', 'unavailable', undefined],
    [404, null, 'bad-reply', undefined],
    [200, '<!doctype html>', 'bad-reply', undefined],
    [200, 'a-token-as-plain-text', 'bad-reply', undefined],
    [200, { token: 42 }, 'bad-reply', undefined],
    [200, { token: 'Bearer ' }, 'bad-reply', undefined],
    [200, { token: 'a\r\nX-Evil: 1' }, 'bad-reply', undefined],
    [200, { token: '令牌' }, 'bad-reply', undefined],
    [200, { token: 'a', refresh_token: {} }, 'bad-reply', undefined],
  ] as const) {
    it(`reports ${status} ${JSON.stringify(body)} as ${code}, and keeps the session`, async () => {
      const tab = await browser.signedIn();
      const error = await tab.loginError(status, body);
      expect(error).toBeInstanceOf(AuthError);
      expect([error.code, error.serverMessage]).toEqual([code, serverMessage]);
      expect([await tab.auth.getAccessToken(), tab.events, browser.network.sent(REFRESH)]).toEqual([
        'a1',
        [],
        [],
      ]);
    });
  }

  it('takes a token of 64 KiB, and none longer', async () => {
    const tab = await browser.open();
    expect(await tab.loginError(200, { token: 'a'.repeat(65_536) })).toBeUndefined();
    expect((await tab.loginError(200, { token: 'a'.repeat(65_537) })).code).toBe('bad-reply');
  });

  it('gives up on a login after timeoutMs', async () => {
    const outcome = track((await browser.open({ timeoutMs: 500 })).auth.login({}));
    await browser.clock.advance(500);
    expect([outcome.error.code, browser.network.all[0].cancelled]).toEqual(['unavailable', true]);
  });

  it('names the keys of an unreadable reply and none of its values', async () => {
    const tab = await browser.open();
    const error = await tab.loginError(200, {
      result: { jwt: 'secret-token' },
      mfa: true,
      list: ['secret'],
    });
    expect(error.message).toContain('result.jwt, mfa, list');
    expect(error.message + JSON.stringify(error)).not.toContain('secret');
    expect(error.reply.body.mfa).toBeTrue();
    expect((await tab.loginError(200, {})).message).toContain('(none)');
    expect((await tab.loginError(200, '<html>')).message).toContain('an HTML page');
    expect((await tab.loginError(200, '{"token":"a",}')).message).toContain('malformed JSON');
  });

  for (const body of [
    { accessToken: 'a1', refreshToken: 'r1', expiresIn: 100 },
    { data: { token: 'a1', refresh_token: 'r1', expires_in: '100' } },
    { token: ' Bearer a1\n', refreshToken: 'r1', expiresIn: 100 },
    `\uFEFF${JSON.stringify(grant(1))}`,
  ]) {
    it(`finds the tokens in ${JSON.stringify(body)}`, async () => {
      const tab = await browser.signedIn(body);
      tab.get();
      expect(browser.network.one('/data').request.headers.get('Authorization')).toBe('Bearer a1');
      expect([browser.stored, tab.auth.expiresAt()]).toEqual([
        jasmine.stringContaining('"r1"'),
        Date.now() + 100_000,
      ]);
    });
  }

  it('keeps a 64-bit id exact, and other numbers and strings as they are', async () => {
    const { auth } = await browser.signedIn(
      '{"token":"a","user":{"id":9007199254740993,"n":9007199254740991,"x":0.1234567890123456,"s":"\\"9007199254740993"}}',
    );
    expect(auth.user()).toEqual({
      id: '9007199254740993',
      n: 9007199254740991,
      x: 0.1234567890123456,
      s: '"9007199254740993',
    });
  });

  it('stores no password, even one that the server echoes', async () => {
    await browser.signedIn(
      grant(1, { user: { name: 'editor', passWord: 'secret', passport: 'P1' } }),
    );
    expect(browser.stored).not.toContain('secret');
    expect(browser.stored).toContain('P1');
  });

  it("builds a call from the contract's URL, method, params and headers", async () => {
    const login = () => ({
      url: 'https://id.test/token',
      method: 'PUT',
      params: { realm: 'a&b' },
      headers: { language: 'en' },
    });
    track((await browser.open({ contract: { login, withCredentials: true } })).auth.login({}));
    const { method, urlWithParams, headers, withCredentials } = browser.network.all[0].request;
    expect([method, urlWithParams, headers.get('language'), withCredentials]).toEqual([
      'PUT',
      'https://id.test/token?realm=a%26b',
      'en',
      true,
    ]);
  });

  it('lets the later of two logins win, and a logout beat a login', async () => {
    const { auth } = await browser.open();
    const outcomes = [track(auth.login({})), track(auth.login({}))];
    const [first, second] = browser.network.open(LOGIN);
    await second.reply(200, grant(2));
    await first.reply(200, grant(1));
    expect(await auth.getAccessToken()).toBe('a2');
    outcomes.push(track(auth.login({})));
    auth.logout();
    await browser.network.one(LOGIN).reply(200, grant(3));
    expect([auth.status(), outcomes.map(({ error }) => error?.code)]).toEqual([
      'signed-out',
      ['no-session', undefined, 'no-session'],
    ]);
  });

  for (const status of [204, 403, 500, 0, 'no answer']) {
    it(`signs out at once and leaves nothing, when the server's reply is ${status}`, async () => {
      const tab = await browser.signedIn();
      const outcome = track(tab.auth.logout());
      expect([tab.auth.status(), tab.auth.user(), tab.events]).toEqual([
        'signed-out',
        null,
        ['signed-out:logout'],
      ]);
      await settle();
      const call = browser.network.one(LOGOUT);
      expect([call.token, call.request.body]).toEqual(['a1', { refresh_token: 'r1' }]);
      if (typeof status === 'number') await call.reply(status);
      await browser.clock.advance(typeof status === 'number' ? 0 : 10_000);
      expect([outcome, browser.stored, browser.clock.pending]).toEqual([
        { settled: true, value: undefined },
        null,
        0,
      ]);
      expect(document.cookie).not.toContain('ngx-bearer');
    });
  }

  it('signs out of a session that is still being restored', async () => {
    (await browser.signedIn()).close();
    const { auth } = browser.start();
    auth.logout();
    await settle();
    expect([auth.status(), browser.stored, browser.network.one(LOGOUT).token]).toEqual([
      'signed-out',
      null,
      'a1',
    ]);
  });

  it('does nothing on a logout when signed out', async () => {
    const tab = await browser.open();
    await tab.auth.logout();
    expect([tab.events, browser.network.all]).toEqual([[], []]);
  });

  describe('with a contract function that throws', () => {
    let broken: string | undefined;
    const breakable = (name: string, value: (...args: any[]) => any) => ({
      [name]: (...args) => (broken === name ? boom() : value(...args)),
    });
    const contract = {
      ...breakable('login', () => ({ url: LOGIN })),
      ...breakable('refresh', () => ({ url: REFRESH })),
      ...breakable('logout', () => ({ url: LOGOUT })),
      ...breakable('authorize', () => ({})),
      ...breakable('readTokens', ({ body }) => ({
        accessToken: body.access_token,
        expiresIn: 100,
      })),
      ...breakable('readIdentity', () => ({ user: 'editor' })),
      ...breakable('classify', () => null),
    };
    beforeEach(() => (broken = undefined));

    for (const [name, command] of [
      ['login', 'login'],
      ['readTokens', 'login'],
      ['readIdentity', 'login'],
      ['classify', 'login'],
      ['refresh', 'refresh'],
      ['readTokens', 'refresh'],
      ['readIdentity', 'refresh'],
      ['classify', 'refresh'],
      ['authorize', 'get'],
      ['classify', 'get'],
    ]) {
      it(`gives an AuthError for ${name} during ${command}, and keeps the user`, async () => {
        const tab = await browser.signedIn(grant(1), { contract });
        expect(tab.auth.user()).toBe('editor');
        browser.network.onRequest = (exchange) => exchange.reply(200, grant(2));
        broken = name;
        const outcome = command === 'get' ? tab.get() : track(tab.auth[command]({}));
        await settle();
        expect(outcome.error).toBeInstanceOf(AuthError);
        expect([outcome.error.message, outcome.error.cause.message]).toEqual([
          `bad-reply: contract.${name} threw`,
          'boom',
        ]);
        expect([tab.auth.status(), tab.auth.user()]).toEqual(['signed-in', 'editor']);
      });
    }

    it('still signs out', async () => {
      const tab = await browser.signedIn(grant(1), { contract });
      broken = 'logout';
      await tab.auth.logout();
      expect(browser.stored).toBeNull();
    });

    it('restores a session with no rights, and says why', async () => {
      await browser.signedIn(grant(1), { contract });
      broken = 'readIdentity';
      const { auth } = await browser.open({ contract });
      expect([auth.status(), auth.user()]).toEqual(['signed-in', null]);
      expect(warnings()).toContain('contract.readIdentity threw');
    });
  });

  describe('with a user that JSON does not show whole', () => {
    class Account {
      readonly #name: string;
      constructor(name: string) {
        this.#name = name;
      }
      get name() {
        return this.#name;
      }
    }
    for (const [kind, wrap, nameOf] of [
      ['a class with private fields', (name) => new Account(name), (user) => user.name],
      [
        'an object that holds one',
        (name) => ({ account: new Account(name) }),
        (user) => user.account.name,
      ],
      ['a Map', (name) => new Map([['name', name]]), (user) => user.get('name')],
      ['a closure', (name) => ({ name: () => name }), (user) => user.name()],
    ] as any) {
      it(`user() follows ${kind}, and keeps it while its sources stay`, async () => {
        const readIdentity = ({ login }) => ({ user: wrap(login.user.name), id: login.user.id });
        const as = (id, name) => grant(1, { user: { id, name } });
        const tab = await browser.signedIn(as(1, 'admin'), { contract: { readIdentity } });
        const first = tab.auth.user();
        track(tab.auth.updateWith({ url: '/user' }));
        await settle();
        expect(tab.auth.user()).toBe(first);
        await browser.network.one('/user').reply(200, { user: { id: 1, name: 'renamed' } });
        expect(nameOf(tab.auth.user())).toBe('renamed');
        await tab.login(as(2, 'editor'));
        expect(nameOf(tab.auth.user())).toBe('editor');
      });
    }
  });

  for (const [user, id] of [
    [{ userName: 'editor' }, 'editor'],
    [{ user_name: 'editor' }, 'editor'],
    [{ login: 'editor' }, 'editor'],
    [{ Email: 'editor@app.test' }, 'editor@app.test'],
    [{ userName: 'editor', userId: 7 }, '7'],
    [{ _id: 'a7' }, 'a7'],
    [{ uuid: 'a7' }, 'a7'],
    [{ pk: 7 }, '7'],
    [{ data: { user_id: 7 } }, '7'],
    [{ username: 'editor', userId: 7 }, 'editor'],
    [{ name: 'editor', tenantId: 7, login: true }, null],
  ] as const) {
    it(`finds the userId ${id} in ${JSON.stringify(user)}, and dev mode says if there is none`, async () => {
      const { auth } = await browser.signedIn(grant(1, { user }));
      const said = `${(console.warn as jasmine.Spy).calls.allArgs()}`;
      expect([auth.userId(), said.includes('the user has no id')]).toEqual([id, id === null]);
    });
  }

  it('isAuthenticated$ is silent while restoring, and never repeats itself', async () => {
    const tab = browser.start();
    const seen: boolean[] = [];
    tab.auth.isAuthenticated$.subscribe((value) => seen.push(value));
    expect(seen).toEqual([]);
    await settle();
    await tab.login();
    await tab.login(grant(2));
    track(tab.auth.logout());
    expect(seen).toEqual([false, true, false]);
  });
});
