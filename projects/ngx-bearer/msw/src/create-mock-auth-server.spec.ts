import { decodeJwt, decodeProtectedHeader } from 'jose';
import { getResponse, http } from 'msw';
import { MockServerOptions, createMockAuthServer, standardDialect } from 'ngx-bearer/msw';

/** Speaks to the handlers directly, with none of the client's code. */
function serve(options: Partial<MockServerOptions> = {}) {
  const server = createMockAuthServer({ apiUrl: '/api', storage: 'memory', ...options });
  const echo = ({ caller }) => Response.json({ who: caller?.username ?? null });
  const handlers = [
    ...server.handlers,
    http.get('/api/any', server.protect(echo)),
    http.get('/api/maybe', server.protect(echo, { optional: true })),
    http.get('/api/both', server.protect(echo, { roles: ['admin', 'editor'] })),
    http.get('/api/write', server.protect(echo, { permissions: ['posts.write'] })),
  ];
  async function call(path: string, token?: string, body?: object) {
    const headers = {
      'Content-Type': 'application/json',
      ...(token && { Authorization: `Bearer ${token}` }),
    };
    const method = /login|refresh|logout|code/.test(path) ? 'POST' : 'GET';
    const response = (await getResponse(
      handlers,
      new Request(`/api${path}`, { method, headers, body: body && JSON.stringify(body) }),
    ))!;
    return {
      status: response.status,
      challenge: response.headers.get('WWW-Authenticate'),
      body: await response.json().catch(() => null),
    };
  }
  const login = async (username: string) =>
    (await call('/auth/login', undefined, { username, password: username })).body;
  const status = async (...args: Parameters<typeof call>) => (await call(...args)).status;
  return { server, call, login, status };
}

describe('createMockAuthServer', () => {
  it('issues HS256 tokens with the standard claims', async () => {
    const { access_token, ...rest } = await serve().login('viewer');
    const user = { id: 3, username: 'viewer', roles: ['viewer'], permissions: ['posts.read'] };
    expect(rest).toEqual({ token_type: 'bearer', expires_in: 1800, user });
    const claims = decodeJwt(access_token);
    expect(Object.keys(claims)).toEqual([
      'iss',
      'aud',
      'sub',
      'iat',
      'nbf',
      'exp',
      'jti',
      'roles',
      'permissions',
    ]);
    expect([decodeProtectedHeader(access_token).alg, claims.exp! - claims.iat!]).toEqual([
      'HS256',
      1800,
    ]);
  });

  it('refuses wrong, blank and missing credentials', async () => {
    const { status } = serve();
    const bodies = [
      { username: 'admin', password: 'x' },
      { username: 'constructor', password: 'x' },
      { username: ' ', password: 'x' },
      undefined,
    ];
    expect(await Promise.all(bodies.map((body) => status('/auth/login', undefined, body)))).toEqual(
      [401, 401, 400, 400],
    );
  });

  it('refuses a missing, forged or unsigned token as RFC 6750 says', async () => {
    const { call, login } = serve();
    const [header, , signature] = (await login('viewer')).access_token.split('.');
    const payload = (await login('admin')).access_token.split('.')[1];
    expect(await call('/any')).toEqual({
      status: 401,
      challenge: 'Bearer realm="api"',
      body: { code: 'missing_token', message: 'Sign in first.' },
    });
    for (const token of [
      'junk',
      `${header}.${payload}.${signature}`,
      `${btoa('{"alg":"none"}')}.${payload}.`,
    ]) {
      expect((await call('/any', token)).challenge).toBe(
        'Bearer realm="api", error="invalid_token"',
      );
    }
  });

  it('needs all the listed rights, and lets anyone into an optional route', async () => {
    const { call, login, status } = serve();
    const [admin, editor, viewer] = await Promise.all(
      ['admin', 'editor', 'viewer'].map(async (name) => (await login(name)).access_token),
    );
    expect([
      await status('/both', admin),
      await status('/both', editor),
      await status('/write', editor),
      await status('/write', viewer),
    ]).toEqual([200, 403, 200, 403]);
    expect([(await call('/maybe', viewer)).body, (await call('/maybe', 'junk')).body]).toEqual([
      { who: 'viewer' },
      { who: null },
    ]);
  });

  it('blacklists a token at refresh and at logout', async () => {
    const { call, login, status } = serve();
    const first = (await login('admin')).access_token;
    const second = (await call('/auth/refresh_token', first)).body.access_token;
    expect([
      await status('/any', first),
      await status('/auth/refresh_token', first),
      await status('/auth/me', second),
    ]).toEqual([401, 401, 200]);
    expect([
      await status('/auth/logout', second),
      await status('/any', second),
      await status('/auth/logout', second),
    ]).toEqual([204, 401, 401]);
  });

  it('expires a token on time, and still refuses it once its entry has gone', async () => {
    const now = spyOn(Date, 'now').and.returnValue(1e12);
    const { login, status } = serve({ lifetimeMs: 5000 });
    const { access_token } = await login('admin');
    now.and.returnValue(1e12 + 4999);
    expect(await status('/any', access_token)).toBe(200);
    now.and.returnValue(1e12 + 5000);
    expect(await status('/auth/refresh_token', access_token)).toBe(401);
    now.and.returnValue(1e12 + 100_000);
    await login('admin');
    expect(await status('/any', access_token)).toBe(401);
  });

  it('renews after expiry with a refresh token, and revokes the sign-in on its reuse', async () => {
    const { server, call, login, status } = serve({ mode: 'refresh-token' });
    const { refresh_token } = await login('admin');
    await server.expire();
    const { access_token } = (await call('/auth/refresh_token', undefined, { refresh_token })).body;
    expect([
      await status('/any', access_token),
      await status('/auth/refresh_token', undefined, { refresh_token }),
      await status('/any', access_token),
    ]).toEqual([200, 401, 401]);
  });

  it('shares one state between tabs and reloads, and lets one of many racing refreshes win', async () => {
    const options = { storage: 'persistent', storageKey: crypto.randomUUID() } as const;
    const { access_token } = await serve(options).login('admin');
    const statuses = await Promise.all(
      Array.from({ length: 8 }, () => serve(options).status('/auth/refresh_token', access_token)),
    );
    expect(statuses.sort()).toEqual([200, 401, 401, 401, 401, 401, 401, 401]);
  });

  it("changes, expires and revokes one user's tokens and not another's", async () => {
    const { server, call, login, status } = serve();
    const [editor, viewer] = [
      (await login('editor')).access_token,
      (await login('viewer')).access_token,
    ];
    await server.setRoles('viewer', ['admin', 'editor']);
    await server.revoke('editor');
    await server.expire('admin');
    expect([
      await status('/any', editor),
      await status('/both', viewer),
      (await call('/auth/me', viewer)).body.roles,
    ]).toEqual([401, 403, ['admin', 'editor']]);
    expect(
      await status('/both', (await call('/auth/refresh_token', viewer)).body.access_token),
    ).toBe(200);
  });

  it('has outages, a log without secrets, and a reset', async () => {
    const { server, login, status } = serve({ logSize: 3 });
    await server.setLifetime(2000);
    const { access_token, expires_in } = await login('admin');
    for (const outage of [429, 'network', 'fault'] as const) {
      await server.setOutage(outage);
      await status('/any', access_token);
    }
    const entry = {
      at: jasmine.any(Number),
      call: 'api',
      method: 'GET',
      path: '/api/any',
      outcome: 'outage',
    } as const;
    expect(await server.calls()).toEqual([
      { ...entry, status: 429 },
      { ...entry, status: 0 },
      { ...entry, status: 503, outcome: 'fault' },
    ]);
    await server.reset();
    expect([
      expires_in,
      await server.calls(),
      await status('/any', access_token),
      (await login('admin')).expires_in,
    ]).toEqual([2, [], 401, 1800]);
  });

  it('waits out its latency', async () => {
    const { server, status } = serve();
    await server.setLatency(250);
    const timer = spyOn(window, 'setTimeout').and.callFake(((task) => task()) as any);
    await status('/any');
    expect(timer).toHaveBeenCalledOnceWith(jasmine.any(Function), 250);
  });

  it('explains bad input', async () => {
    expect(() => serve({ apiUrl: '' })).toThrowError(/apiUrl/);
    expect(() => serve({ mode: 'jwt' as any })).toThrowError(/mode must be/);
    expect(() => serve({ users: [{ username: 'a', password: '' }] })).toThrowError(/users\[0\]/);
    await expectAsync(serve().server.setRoles('nobody', [])).toBeRejectedWithError(
      /no user "nobody"/,
    );
    await expectAsync(serve().server.setLifetime(NaN)).toBeRejectedWithError(/at least 1 ms/);
  });

  it('asks one user for a code, takes each challenge once, and gives it up after five tries', async () => {
    const { server, call, login } = serve();
    await server.requireCode('editor', '012345');
    const answer = async (fields) => (await call('/auth/code', undefined, fields)).body;
    const [first, second, third] = [
      await login('editor'),
      await login('editor'),
      await login('editor'),
    ];
    expect([first.code, first.access_token, (await login('admin')).user.id]).toEqual([
      'code_required',
      undefined,
      1,
    ]);
    expect((await answer({ challenge: first.challenge, code: '012345' })).user.id).toBe(2);
    expect((await answer({ challenge: first.challenge, code: '012345' })).code).toBe('code_lapsed');
    expect((await answer({ challenge: second.challenge, recoveryCode: 'recovery' })).user.id).toBe(
      2,
    );
    for (let tries = 0; tries < 5; tries++)
      expect((await answer({ challenge: third.challenge })).code).toBe('code_wrong');
    expect((await answer({ challenge: third.challenge, code: '012345' })).code).toBe('code_lapsed');
    await server.requireCode('editor', null);
    expect((await login('editor')).user.id).toBe(2);
    await expectAsync(server.requireCode('nobody')).toBeRejectedWithError(/no user/);
    await expectAsync(
      serve({ dialect: { ...standardDialect(), secondFactor: undefined } }).server.requireCode(
        'editor',
      ),
    ).toBeRejectedWithError(/no secondFactor/);
  });

  it('lists its accounts', async () => {
    expect(await serve().server.usernames()).toEqual(['admin', 'editor', 'viewer']);
  });
});
