import { withCookieSession } from 'ngx-bearer';
import { aspNetIdentityCookie, djangoAllauth, laravelSanctum } from 'ngx-bearer/contracts';
import { FakeBrowser, useFakeBrowser } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { track } from '../../spec/outcomes';

// The real servers prove each of these in e2e/interop.
describe('a cookie preset', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  const open = (preset, status: number, body?: unknown) => {
    browser.network.onRequest = (exchange) =>
      exchange.request.method === 'GET' && exchange.reply(status, body);
    return browser.open({}, [withCookieSession(preset())]);
  };

  for (const [credentials, param, bodies] of [
    [{ username: 'a@b.test' }, 'email', [{ username: 'a@b.test' }, { email: 'a@b.test' }]],
    [{ username: 'a@b.test' }, 'password', [{ username: 'a@b.test' }]],
    [{ email: '' }, 'email', [{ email: '' }]],
  ] as const) {
    it(`allauth's sends ${bodies.length} forms of ${JSON.stringify(credentials)} if ${param} is required`, async () => {
      const { auth } = await open(djangoAllauth, 401);
      const login = track(auth.login(credentials));
      await settle();
      while (!login.settled)
        await browser.network.one('/login').reply(400, { errors: [{ code: 'required', param }] });
      expect(browser.network.sent('/login').map(({ request }) => request.body)).toEqual([
        ...bodies,
      ]);
    });
  }

  for (const [body, asked] of [
    [null, 1],
    ['<html>', 2],
  ] as const) {
    it(`ASP.NET's takes a 404 with the body ${body} for ${body ? 'an outage' : 'a deleted account'}`, async () => {
      await open(aspNetIdentityCookie, 404, body);
      await browser.clock.advance(1000);
      expect(browser.network.sent('/manage/info').length).toBe(asked);
    });
  }

  it("Laravel's asks for JSON unless the request says otherwise, and reports a field's message", async () => {
    const tab = await open(laravelSanctum, 401);
    tab.get('/api/file', { headers: { Accept: 'text/csv' } });
    const login = track(tab.auth.login({}));
    await settle();
    await browser.network
      .one('/login')
      .reply(422, { message: 'Invalid.', errors: { email: ['Unknown.'] } });
    const accepts = ['/login', '/file'].map((path) =>
      browser.network.sent(path)[0].request.headers.get('Accept'),
    );
    expect([accepts, login.error.serverMessage]).toEqual([
      [jasmine.stringMatching(/^application.json/), 'text/csv'],
      'Unknown.',
    ]);
  });
});
