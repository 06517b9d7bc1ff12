import { withCookieSession } from 'ngx-bearer';
import {
  aspNetIdentityCookie,
  djangoAllauth,
  jhipster,
  laravelSanctum,
  springSession,
} from 'ngx-bearer/contracts';
import { FakeBrowser, clearMarks, useFakeBrowser, warnings } from '../../spec/fake-browser';
import { track } from '../../spec/outcomes';

describe('remember, said once', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  for (const [rememberMe, remember, sent, isKept] of [
    [undefined, undefined, false, true],
    [false, undefined, false, false],
    [true, undefined, true, true],
    [undefined, true, true, true],
    [true, false, false, false],
    [false, true, true, true],
  ]) {
    it(`jhipster() with rememberMe: ${rememberMe} and remember: ${remember} ${isKept ? 'outlives' : 'ends with'} the browser`, async () => {
      const config = { contract: jhipster(), paths: { login: '/moved' } };
      const tab = await browser.open(config);
      track(
        tab.auth.login(
          { username: 'editor', ...(rememberMe !== undefined && { rememberMe }) },
          { remember },
        ),
      );
      const login = browser.network.one('/moved');
      await login.reply(200, { id_token: 'a1' });
      await browser.network.one('/account').reply(200, { login: 'editor' });
      tab.close();
      clearMarks();
      const { auth } = await browser.open(config);
      expect([login.request.body.rememberMe, auth.isAuthenticated()]).toEqual([sent, isKept]);
    });
  }

  for (const [preset, remember, sent] of [
    [aspNetIdentityCookie, undefined, '/login?useCookies=true {"email":"e"}'],
    [aspNetIdentityCookie, false, '/login?useSessionCookies=true {"email":"e"}'],
    [laravelSanctum, undefined, '/login {"email":"e"}'],
    [laravelSanctum, true, '/login {"email":"e","remember":true}'],
    [springSession, undefined, '/login username=e'],
    [springSession, true, '/login username=e&remember-me=true'],
  ] as const) {
    it(`${preset.name}() with remember: ${remember} sends ${sent}`, async () => {
      browser.standsInForIndexedDb = true;
      const tab = await browser.open({ apiUrl: '/' }, [
        withCookieSession({ ...preset(), csrf: null }),
      ]);
      await browser.network.open()[0].reply(401);
      track(tab.auth.login({ username: 'e' }, { remember }));
      await browser.clock.advance(0);
      const { request } = browser.network.one('/login');
      expect(`${request.urlWithParams} ${request.serializeBody()}`).toBe(sent);
    });
  }
});

describe('remember: false in a cookie session', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  for (const [name, contract, credentials, warns] of [
    ['allauth', djangoAllauth(), {}, true],
    ['the default contract', {}, {}, true],
    ['allauth that is sent it', djangoAllauth({ sendsRemember: true }), {}, false],
    ['credentials that hold it', {}, { rememberMe: false }, false],
    ['Laravel', laravelSanctum(), {}, false],
  ] as const) {
    it(`${warns ? 'is warned of' : 'passes'} under ${name}`, async () => {
      const { auth } = await browser.open({}, [withCookieSession(contract)]);
      track(auth.login(credentials, { remember: false }));
      expect(warnings().includes('remember: false does nothing')).toBe(warns);
    });
  }
});
