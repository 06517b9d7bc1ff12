import { withCookieSession, withLegacySession } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGOUT, REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const KEYS = ['old', 'old-refresh'];

// Real tabs prove it in e2e/tabs.
describe('withLegacySession', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  afterEach(() => KEYS.forEach((key) => localStorage.removeItem(key)));

  const leave = (values: (string | undefined)[], storage = localStorage) =>
    values.forEach((value, index) => value !== undefined && storage.setItem(KEYS[index], value));
  const left = () =>
    KEYS.flatMap((key) => [localStorage.getItem(key), sessionStorage.getItem(key)]).filter(
      (value) => value !== null,
    );
  const open = (read?, config = {}) => browser.open(config, [withLegacySession(KEYS, read)]);
  const expired = () =>
    jwt({ sub: 'editor', iat: Date.now() / 1000 - 900, exp: Date.now() / 1000 - 600 });

  for (const [value, token] of [
    ['a0', 'a0'],
    ['"a0"', 'a0'],
    ['Bearer a0', 'a0'],
    ['0012', '0012'],
    ['{"access_token":"a0","expires_in":5}', 'a0'],
    ['', null],
    ['null', null],
    ['"null"', null],
    ['undefined', null],
    ['[object Object]', null],
    ['{"theme":"dark"}', null],
    ['a\nb', null],
  ] as const) {
    it(`reads ${JSON.stringify(value)} as ${token}, with no event and no call, and removes it`, async () => {
      leave([value]);
      const { auth, events } = await open();
      expect([auth.accessToken(), auth.status(), auth.expiresAt()]).toEqual([
        token,
        token ? 'signed-in' : 'signed-out',
        null,
      ]);
      expect([left(), events, browser.network.all]).toEqual([[], [], []]);
    });
  }

  it('takes the user from a whole login reply, without a password', async () => {
    leave([JSON.stringify(grant(1, { user: { id: 2, roles: ['editor'], password: 'secret' } }))]);
    expect((await open()).auth.user()).toEqual({ id: 2, roles: ['editor'] });
    expect(browser.stored).toContain('"refreshToken":"r1"');
  });

  it('takes the user that read gives', async () => {
    leave(['opaque', '{"id":2,"roles":["editor"]}']);
    const { auth } = await open((accessToken, user) => ({ accessToken, user }));
    expect([auth.userId(), auth.roles()]).toEqual(['2', ['editor']]);
  });

  it('renews a refresh token that is alone, before anybody is shown', async () => {
    leave([undefined, 'r0']);
    const { auth } = await open((_, refreshToken) => ({ refreshToken }));
    expect([auth.status(), browser.network.one(REFRESH).request.body]).toEqual([
      'restoring',
      { refresh_token: 'r0' },
    ]);
    await browser.network.one(REFRESH).reply(200, grant(1));
    expect([auth.accessToken(), auth.roles()]).toEqual(['a1', ['editor']]);
  });

  it('asks read only if a key exists, and takes a throw for a guest', async () => {
    const read = jasmine.createSpy().and.throwError('a0 is no JSON');
    await open(read);
    leave(['a0']);
    expect([(await open(read)).auth.status(), read.calls.count()]).toEqual(['signed-out', 1]);
    expect(warnings()).toMatch(/^(?!.*a0).*could not be read/);
  });

  it('does not remember a token from sessionStorage, and lets a logout hold against the copy of another tab', async () => {
    leave(['a0'], sessionStorage);
    const tab = await open();
    expect([(await open()).auth.accessToken(), browser.stored]).toEqual([
      'a0',
      jasmine.stringContaining('"remember":false'),
    ]);
    track(tab.auth.logout());
    await browser.network.one(LOGOUT).reply(204);
    leave(['a0'], sessionStorage);
    expect([(await open()).auth.status(), left()]).toEqual(['signed-out', []]);
    expect(warnings()).toContain('was only removed');
  });

  it('makes one refresh for tabs that start together', async () => {
    leave([expired(), 'r0']);
    browser.storeMs = 5;
    const tabs = [await open(), await open(), await open()];
    await browser.clock.advance(500);
    await browser.network.one(REFRESH).reply(200, grant(1));
    await browser.clock.advance(500);
    expect([tabs.map(({ auth }) => auth.accessToken()), browser.network.all.length]).toEqual([
      ['a1', 'a1', 'a1'],
      1,
    ]);
  });

  it('keeps the session through an outage, and leaves nothing of it for after the next user', async () => {
    leave([expired(), 'r0']);
    const tab = await open();
    await browser.network.one(REFRESH).reply(503);
    expect([tab.auth.userId(), left()]).toEqual(['editor', []]);
    await tab.login();
    track(tab.auth.logout());
    await settle();
    expect((await open()).auth.status()).toBe('signed-out');
  });

  it('prefers a session of its own', async () => {
    await browser.signedIn();
    leave(['a0']);
    expect([(await open()).auth.accessToken(), left()]).toEqual(['a1', []]);
  });

  it('keeps the keys while the store is down, but not past a logout', async () => {
    browser.storeFault = () => Promise.reject(new DOMException('', 'SecurityError'));
    leave(['a0']);
    const { auth } = await open();
    expect([auth.accessToken(), left()]).toEqual(['a0', ['a0']]);
    track(auth.logout());
    expect(left()).toEqual([]);
  });

  it('lets a logout during the start win', async () => {
    leave(['a0']);
    browser.storeMs = 5;
    const { auth } = await open();
    track(auth.logout());
    await browser.clock.advance(500);
    expect([auth.status(), browser.stored, left()]).toEqual(['signed-out', null, []]);
  });

  it('asks for the profile until an outage is over', async () => {
    leave(['a0']);
    const { auth } = await open(undefined, { paths: { profile: '/me' } });
    for (const pauseMs of [0, 1000, 2000]) {
      await browser.network.one('/me').reply(503);
      await browser.clock.advance(pauseMs);
    }
    await browser.network.one('/me').reply(200, { id: 'editor' });
    await browser.clock.advance(60_000);
    expect({ id: auth.userId(), open: browser.network.open() }).toEqual({ id: 'editor', open: [] });
  });

  for (const [body, status] of [
    [{}, 'signed-out'],
    ['<html>Blocked</html>', 'signed-in'],
  ] as const) {
    it(`is ${status} after the profile answers 403 with ${JSON.stringify(body)}`, async () => {
      leave(['a0']);
      browser.network.onRequest = (exchange) => exchange.reply(403, body);
      expect((await open(undefined, { paths: { profile: '/me' } })).auth.status()).toBe(status);
    });
  }

  for (const [answer, status, keys] of [
    [200, 'signed-in', []],
    [401, 'signed-out', []],
    [503, 'signed-out', ['a0']],
  ] as const) {
    it(`in cookie mode, takes an old key for one refresh, and is ${status} after ${answer}`, async () => {
      leave(['a0']);
      const { auth } = await open(undefined, {
        storage: 'memory',
        contract: { withCredentials: true },
      });
      expect(browser.network.one(REFRESH).token).toBeNull();
      await browser.network.one(REFRESH).reply(answer, grant(1));
      expect({ status: auth.status(), keys: left() }).toEqual({ status, keys: [...keys] });
    });
  }

  it('only removes the keys beside a cookie session', async () => {
    leave(['a0']);
    browser.standsInForIndexedDb = true;
    await browser.open({}, [withLegacySession(KEYS), withCookieSession()]);
    await browser.network.one('/auth/me').reply(401);
    expect({ keys: left(), calls: browser.network.all.length }).toEqual({ keys: [], calls: 1 });
  });

  it('is refused where nothing is stored, and with keys that are no list', async () => {
    await expectAsync(open(undefined, { storage: 'memory' })).toBeRejectedWithError(/does not fit/);
    expect(() => withLegacySession(['token', 'expires', 'refresh'])).toThrowError(
      /Leave the others out/,
    );
    expect(() => withLegacySession('token' as any)).toThrowError(/list of keys/);
  });

  it("reads a stored reply as the standard contract would, if the app's finds no token in it", async () => {
    leave(['{"token":"a0"}', 'r0']);
    const tab = await open(undefined, {
      contract: { readTokens: ({ headers }) => headers.get('X-Token').missing },
    });
    expect([tab.auth.accessToken(), browser.stored]).toEqual([
      'a0',
      jasmine.stringContaining('"refreshToken":"r0"'),
    ]);
  });

  it("ignores a JWT's exp if read says so, and takes null for a guest", async () => {
    leave([expired()]);
    expect((await open(() => null)).auth.status()).toBe('signed-out');
    leave([expired()]);
    const { auth } = await open((accessToken) => ({ accessToken, expiresIn: null }));
    expect([auth.status(), auth.expiresAt()]).toEqual(['signed-in', null]);
  });
});
