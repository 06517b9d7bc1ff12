import {
  aspNetIdentity,
  jhipster,
  laravelJwt,
  oauth2,
  ruoyi,
  simpleJwt,
} from 'ngx-bearer/contracts';
import { FakeBrowser, useFakeBrowser } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { jwt } from '../../spec/grants';
import { track } from '../../spec/outcomes';
import { Tab } from '../../spec/tab';

describe('presets', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  useFakeBrowser((fresh) => (browser = fresh));

  async function open(contract: object) {
    tab = await browser.open({ contract });
  }

  /** Checks the one open request, as `METHOD path token body`, and answers it. */
  async function exchange(expected: string, status: number, body?: unknown) {
    await settle();
    const call = browser.network.one('');
    const parts = [
      call.request.method,
      call.request.url,
      call.token && 'Bearer',
      call.request.serializeBody(),
    ];
    expect(parts.filter(Boolean).join(' ')).toBe(expected);
    await call.reply(status, body);
    return call;
  }

  const login = (more = {}) =>
    track(tab.auth.login({ username: 'a@b.test', password: 'p&q', ...more }));

  it('oauth2 speaks the password and refresh grants, and revokes', async () => {
    await open(
      oauth2({ tokenUrl: '/token', revokeUrl: '/revoke', clientId: 'web', scope: 'read write' }),
    );
    const request =
      'POST /api/token grant_type=password&client_id=web&username=a%40b.test&password=p%26q&scope=read+write';
    const refused = login();
    await exchange(request, 400, {
      error: 'invalid_grant',
      error_description: 'Invalid credentials',
    });
    expect([refused.error.code, refused.error.serverMessage]).toEqual([
      'rejected',
      'Invalid credentials',
    ]);
    login();
    await exchange(request, 200, {
      access_token: 'a1',
      refresh_token: 'r1',
      expires_in: 60,
      scope: 'read write',
    });
    expect(tab.auth.permissions()).toEqual(['read', 'write']);
    tab.auth.refresh();
    await exchange('POST /api/token grant_type=refresh_token&client_id=web&refresh_token=r1', 200, {
      access_token: jwt({ realm_access: { roles: ['admin'] } }),
    });
    expect(tab.auth.roles()).toEqual(['admin']);
    tab.auth.logout();
    await exchange('POST /api/revoke client_id=web&token=r1', 200);
  });

  it('oauth2 lets a session without a refresh token run to its end', async () => {
    await open(oauth2({ tokenUrl: '/token', clientId: 'web' }));
    login();
    await exchange(
      'POST /api/token grant_type=password&client_id=web&username=a%40b.test&password=p%26q',
      200,
      { access_token: 'a1', expires_in: 60 },
    );
    await browser.clock.advance(60_000);
    expect([tab.events, browser.network.all.length]).toEqual([
      ['signed-in', 'signed-out:expired'],
      1,
    ]);
  });

  it("simpleJwt reads a bad token's 403, and a field's message", async () => {
    await open(simpleJwt());
    const request = 'POST /api/token/ {"username":"a@b.test","password":"p&q"}';
    const refused = login();
    await exchange(request, 400, { password: ['This field may not be blank.'] });
    expect(refused.error.serverMessage).toBe('This field may not be blank.');
    login();
    await exchange(request, 200, { access: 'a1', refresh: 'r1' });
    tab.get();
    await exchange('GET /api/data Bearer', 403, { code: 'token_not_valid' });
    await exchange('POST /api/token/refresh/ {"refresh":"r1"}', 200, { access: 'a2' });
    await exchange('GET /api/data Bearer', 403, { detail: 'You do not have permission.' });
    tab.auth.logout();
    await exchange('POST /api/token/blacklist/ {"refresh":"r1"}', 200);
  });

  it('jhipster takes id_token and the authorities of the account', async () => {
    await open(jhipster());
    login({ rememberMe: true });
    await exchange(
      'POST /api/authenticate {"rememberMe":true,"username":"a@b.test","password":"p&q"}',
      200,
      { id_token: jwt({ auth: 'ROLE_USER' }) },
    );
    await exchange('GET /api/account Bearer', 200, { login: 'admin', authorities: ['ROLE_ADMIN'] });
    expect([tab.auth.user().login, tab.auth.roles()]).toEqual(['admin', ['ROLE_ADMIN']]);
  });

  it('can be overridden field by field', async () => {
    await open({ ...jhipster(), profile: null });
    login();
    await browser.network
      .one('/authenticate')
      .reply(200, { id_token: jwt({ auth: 'ROLE_ADMIN,ROLE_USER' }) });
    expect(tab.auth.roles()).toEqual(['ROLE_ADMIN', 'ROLE_USER']);
  });

  it('aspNetIdentity renews, and reads the long role claim', async () => {
    await open(aspNetIdentity());
    login();
    await exchange('POST /api/login {"email":"a@b.test","password":"p&q"}', 200, {
      accessToken: 'a1',
      expiresIn: 3600,
      refreshToken: 'r1',
    });
    await exchange('GET /api/manage/info Bearer', 200, { email: 'a@b.test' });
    tab.auth.refresh();
    await exchange('POST /api/refresh {"refreshToken":"r1"}', 200, {
      accessToken: jwt({ 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role': 'Admin' }),
    });
    expect([tab.auth.user(), tab.auth.roles()]).toEqual([{ email: 'a@b.test' }, ['Admin']]);
  });

  it('laravelJwt asks for JSON on every call', async () => {
    await open(laravelJwt());
    login();
    await exchange('POST /api/auth/login {"email":"a@b.test","password":"p&q"}', 200, {
      access_token: 'a1',
      expires_in: 3600,
    });
    await exchange('POST /api/auth/me Bearer', 200, { id: 1 });
    tab.auth.refresh();
    await exchange('POST /api/auth/refresh Bearer', 200, { access_token: 'a2' });
    tab.auth.logout();
    await exchange('POST /api/auth/logout Bearer', 200);
    expect(browser.network.all.map(({ request }) => request.headers.get('Accept'))).toEqual(
      Array(4).fill('application/json'),
    );
  });

  it('ruoyi reads its codes inside 200, and its wildcard', async () => {
    await open(ruoyi());
    const request =
      'POST /api/login {"username":"a@b.test","password":"p&q","code":"7","uuid":"u"}';
    const refused = login({ code: '7', uuid: 'u' });
    await exchange(request, 200, { code: 500, msg: '验证码错误' });
    expect([refused.error.code, refused.error.serverMessage]).toEqual(['rejected', '验证码错误']);
    login({ code: '7', uuid: 'u' });
    await exchange(request, 200, { code: 200, token: 'a1' });
    await exchange('GET /api/getInfo Bearer', 200, {
      code: 200,
      user: { userName: 'admin' },
      roles: ['admin'],
      permissions: ['*:*:*'],
    });
    expect([tab.auth.hasPermission('system:user:list'), tab.auth.hasRole('common')]).toEqual([
      true,
      true,
    ]);
    for (const [code, status] of [
      [500, undefined],
      [403, 403],
      ['401', 401],
    ]) {
      const result = tab.get();
      await exchange('GET /api/data Bearer', 200, { code });
      expect(result.error?.status).toBe(status);
    }
    expect(tab.auth.status()).toBe('signed-out');
  });

  it('ruoyi keeps its two wildcards apart, and stores no password hash', async () => {
    await open(ruoyi());
    login();
    await browser.network.one('/login').reply(200, { code: 200, token: 'a1' });
    await browser.network.one('/getInfo').reply(200, {
      user: { userId: 7, password: '$2a$10$hash', salt: 'pepper' },
      roles: ['*:*:*'],
      permissions: ['admin'],
    });
    expect([
      tab.auth.hasRole('common'),
      tab.auth.hasPermission('a:b:c'),
      tab.auth.userId(),
    ]).toEqual([false, false, '7']);
    expect(browser.stored).not.toMatch(/hash|pepper/);
  });

  for (const code of ['user_inactive', 'user_not_found', 'password_changed']) {
    for (const status of [401, 403]) {
      it(`simpleJwt ends the session on ${status} ${code}, without a refresh`, async () => {
        await open(simpleJwt());
        await tab.auth.setSession({ accessToken: jwt({ user_id: 7 }), refreshToken: 'r1' });
        expect(tab.auth.userId()).toBe('7');
        const result = tab.get();
        await exchange('GET /api/data Bearer', status, { code });
        expect([result.error.status, tab.events.at(-1), browser.network.all.length]).toEqual([
          401,
          'signed-out:rejected',
          1,
        ]);
      });
    }
  }

  it('simpleJwt ends it also when a replay or the profile is told so', async () => {
    await open({ ...simpleJwt(), profile: () => ({ url: '/me' }) });
    for (const through of ['replay', 'profile']) {
      track(tab.auth.setSession({ accessToken: 'a1', refreshToken: 'r1' }));
      await exchange('GET /api/me Bearer', 200, {});
      if (through === 'replay') {
        tab.get();
        await exchange('GET /api/data Bearer', 401, { code: 'token_not_valid' });
        await exchange('POST /api/token/refresh/ {"refresh":"r1"}', 200, { access: 'a2' });
      } else {
        track(tab.auth.reloadUser());
        await settle();
      }
      await browser.network.one('').reply(401, { code: 'user_inactive' });
      expect(tab.auth.status()).toBe('signed-out');
    }
  });

  it("oauth2 reads FastAPI's scopes, and its 401 for a missing one", async () => {
    await open(oauth2({ tokenUrl: '/token', clientId: 'web', scope: 'me items' }));
    login();
    await browser.network.one('/token').reply(200, { access_token: jwt({ scopes: ['me'] }) });
    const result = tab.get();
    await exchange('GET /api/data Bearer', 401, { detail: 'Not enough permissions' });
    expect([result.error.status, tab.auth.permissions()]).toEqual([403, ['me']]);
  });

  for (const refreshToken of ['r1', undefined]) {
    it(`oauth2 hands a step-up challenge to the caller, with the refresh token ${refreshToken}`, async () => {
      await open(oauth2({ tokenUrl: '/token', clientId: 'web' }));
      await tab.auth.setSession({ accessToken: 'a1', refreshToken });
      const challenge = 'Bearer error="insufficient_user_authentication", max_age="5"';
      const outcome = tab.get();
      await browser.network.one('/data').reply(401, null, { 'WWW-Authenticate': challenge });
      expect([outcome.error.status, outcome.error.headers.get('WWW-Authenticate')]).toEqual([
        401,
        challenge,
      ]);
      expect([browser.network.all.length, tab.auth.status()]).toEqual([1, 'signed-in']);
    });
  }

  it('oauth2 takes the scope as asked, until a reply says otherwise', async () => {
    await open(oauth2({ tokenUrl: '/token', clientId: 'web', scope: 'read write' }));
    const seen: unknown[] = [];
    for (const [index, scope] of [undefined, 'read', undefined].entries()) {
      track(index ? tab.auth.refresh() : tab.auth.login({}));
      await settle();
      await browser.network
        .one('/token')
        .reply(200, { access_token: 'a', refresh_token: 'r', scope });
      seen.push(tab.auth.permissions().join());
    }
    expect(seen).toEqual(['read,write', 'read', 'read']);
  });

  for (const [preset, status, body, code, message] of [
    [
      jhipster,
      401,
      { message: 'error.http.401', detail: 'Bad credentials' },
      'rejected',
      /^Bad credentials$/,
    ],
    [
      jhipster,
      400,
      {
        detail: 'Unexpected runtime exception',
        fieldErrors: [{ field: 'password', message: 'size must be between 4 and 100' }],
      },
      'rejected',
      /^size must be/,
    ],
    [
      jhipster,
      500,
      { message: 'error.http.500', detail: 'User editor was not activated' },
      'rejected',
      /not activated/,
    ],
    [
      jhipster,
      500,
      { message: 'error.http.500', detail: 'Failure during data access' },
      'unavailable',
      /data access/,
    ],
    [aspNetIdentity, 401, { detail: 'Failed' }, 'rejected', /Wrong email or password/],
    [aspNetIdentity, 401, { detail: 'LockedOut' }, 'rejected', /is locked/],
    [aspNetIdentity, 401, { detail: 'RequiresTwoFactor' }, 'rejected', /Enter the code/],
    [aspNetIdentity, 401, { detail: 'constructor' }, 'rejected', /^constructor$/],
  ] as const) {
    it(`${preset.name} reports ${status} "${body.detail}" as ${code}, in words for a person`, async () => {
      await open(preset());
      const outcome = login();
      await browser.network.one('').reply(status, body);
      const { error } = outcome;
      expect([error.code, error.reply.body.detail]).toEqual([code, body.detail]);
      expect(error.serverMessage).toMatch(message);
    });
  }

  for (const [message, status] of [
    ['Token has expired and can no longer be refreshed', 'signed-out'],
    ['Server Error', 'signed-in'],
  ] as const) {
    it(`laravelJwt is ${status} after a refresh gets 500 "${message}"`, async () => {
      await open({ ...laravelJwt(), profile: null });
      await tab.auth.setSession({ accessToken: 'a1' });
      track(tab.auth.refresh());
      await exchange('POST /api/auth/refresh Bearer', 500, { message });
      expect(tab.auth.status()).toBe(status);
    });
  }
});
