import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { LOGIN, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const A = 'SECRET-access-0123456789';
const R = 'SECRET-refresh-0123456789';
const JWT = jwt({ sub: 'SECRET', 'https://shop.test/roles': ['SECRET role'] });
const ROLES = ['SECRET role'];

/** A reply, and what the printed contract must find in it besides the token. */
const SHAPES: [body: unknown, found?: { token?; refresh?; seconds?; roles? }][] = [
  [{ result: { accessToken: A } }],
  [{ result: { accessToken: A, refreshToken: R, expiresIn: 60 } }, { refresh: R, seconds: 60 }],
  [{ Token: A }],
  [
    { AccessToken: A, RefreshToken: R, ExpiresIn: 60, Roles: ROLES },
    { refresh: R, seconds: 60, roles: ROLES },
  ],
  [{ ACCESS_TOKEN: A, TOKEN_TYPE: 'Bearer' }],
  [{ 'access-token': A, 'refresh-token': R }, { refresh: R }],
  [{ access: A, refresh: R }, { refresh: R }],
  [{ jwt: A, user: { role: 'SECRET role' } }, { roles: ROLES }],
  [{ id_token: A }],
  [{ key: A }],
  [{ auth_token: A, csrf_token: R }],
  [{ code: 200, msg: 'ok', data: A }],
  [{ user: { email: 'SECRET@shop.test', token: A } }],
  [{ data: { data: { login: { authToken: A, ttl: '1m' } } } }, { seconds: 60 }],
  [{ data: { accessToken: { access_token: A, expires_in: 60 } } }, { seconds: 60 }],
  [{ token: { value: A, expiresInMs: 60_000 } }, { seconds: 60 }],
  [{ data: { tokenName: 'satoken', tokenValue: A, tokenTimeout: 60 } }, { seconds: 60 }],
  [
    {
      tokens: {
        refresh: { token: R, expires: '2031-01-01T00:00:00Z' },
        access: { token: A, expires: '2030-01-01T00:01:00Z' },
      },
    },
    { refresh: R, seconds: 60 },
  ],
  [{ AuthenticationResult: { IdToken: R, AccessToken: A, ExpiresIn: 60 } }, { seconds: 60 }],
  [{ session: { bearer: `Bearer ${A}`, expiresInMinutes: 1 } }, { seconds: 60 }],
  [
    { payload: { ticket: A, account: { roleList: [{ id: 1, roleName: 'SECRET role' }] } } },
    { roles: ROLES },
  ],
  [[{ token: A }]],
  [{ "it's odd": { credential: JWT } }, { token: JWT, roles: ROLES }],
  [JWT, { token: JWT, roles: ROLES }],
];

describe('a login reply that the contract cannot read', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  async function printedFor(body: unknown, headers = {}) {
    const outcome = track((await browser.open()).auth.login({}));
    await browser.network.one(LOGIN).reply(200, body, headers);
    expect(outcome.error.code).toBe('bad-reply');
    expect(outcome.error.message).not.toMatch(/SECRET|e30\./);
    return outcome.error.message as string;
  }

  const run = (message: string) =>
    new Function(`return { ${/^contract: [^]*/m.exec(message)![0].replaceAll(': any', '')} }`)();

  for (const [body, { token = A, refresh = undefined, seconds = 0, roles = [] } = {}] of SHAPES) {
    it(`prints lines that read ${JSON.stringify(body)}`, async () => {
      const { auth } = await browser.signedIn(body, run(await printedFor(body)));
      expect([
        await auth.getAccessToken(),
        JSON.parse(browser.stored!).session.tokens.refreshToken,
        auth.expiresAt(),
        auth.roles(),
      ]).toEqual([token, refresh, seconds ? Date.now() + seconds * 1000 : null, roles]);
    });
  }

  it('prints a plain path', async () =>
    expect(await printedFor({ result: { accessToken: A } })).toContain(
      'accessToken: body.result.accessToken',
    ));

  it('prints lines for a token in a header', async () => {
    const headers = { Authorization: `Bearer ${A}` };
    const tab = await browser.open(run(await printedFor(null, headers)));
    await tab.login(null, {}, headers);
    expect(await tab.auth.getAccessToken()).toBe(A);
  });

  it('prints none if nothing looks like a token', async () =>
    expect(await printedFor({ code: 1, message: 'SECRET words', mfaToken: A })).not.toContain(
      'contract: {',
    ));
});
