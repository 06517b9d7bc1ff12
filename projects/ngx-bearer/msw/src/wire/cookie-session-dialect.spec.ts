import { withCookieSession } from 'ngx-bearer';
import { cookieSessionDialect, createMockAuthServer } from 'ngx-bearer/msw';
import { TRANSPORTS, useMswTabs } from '../../../spec/msw-tabs';
import { failureOf } from '../../../spec/outcomes';

describe("the mock's cookie session and provider", () => {
  const apps = useMswTabs();

  function serve(dialect?) {
    const server = createMockAuthServer({ apiUrl: '/api', dialect, storage: 'memory' });
    apps.serve(...server.handlers);
    return server;
  }

  for (const transport of TRANSPORTS) {
    it(`serves withCookieSession() as it is, over ${transport}`, async () => {
      const warn = spyOn(console, 'warn');
      const server = serve(cookieSessionDialect());
      const { auth, login, get } = apps.open({}, transport, [], [withCookieSession()]);
      expect((await failureOf(login('editor', 'wrong'))).serverMessage).toBe(
        'Wrong username or password.',
      );
      await login('editor');
      const forged = await fetch('/api/auth/logout', { method: 'POST' });
      expect([forged.status, auth.roles(), auth.accessToken()]).toEqual([403, ['editor'], null]);

      await server.revoke();
      expect([(await failureOf(get('/api/auth/me'))).status, auth.status()]).toEqual([
        401,
        'signed-out',
      ]);
      await login('viewer');
      await auth.logout();
      expect((await fetch('/api/auth/me')).status).toBe(401);
      expect(warn).not.toHaveBeenCalled();
    });
  }

  it("takes the provider's code once", async () => {
    serve();
    const { auth } = apps.open();
    const trade = (code) => auth.loginWith({ url: '/auth/external', body: { code } });
    await trade('n1.viewer');
    expect(auth.roles()).toEqual(['viewer']);
    for (const code of ['n1.viewer', 'n2.nobody', 7])
      expect((await failureOf(trade(code))).code).toBe('rejected');
  });
});
