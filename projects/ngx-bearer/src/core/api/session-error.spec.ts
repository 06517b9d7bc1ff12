import { AuthError, authInterceptor, isSessionError, withCookieSession } from 'ngx-bearer';
import { tap } from 'rxjs';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

describe('isSessionError', () => {
  let browser: FakeBrowser;
  let toasts: number[];
  useFakeBrowser(
    (fresh) => ((browser = Object.assign(fresh, { standsInForIndexedDb: true })), (toasts = [])),
  );

  const toast = (request, next) =>
    next(request).pipe(
      tap({ error: (error) => isSessionError(error) || toasts.push(error.status) }),
    );
  const signedIn = (config = {}) =>
    browser.signedIn(grant(1), config, [], [toast, authInterceptor]);
  const answer = (api: number, refresh: number) =>
    (browser.network.onRequest = (exchange) =>
      exchange.reply(exchange.request.url.endsWith(REFRESH) ? refresh : api, grant(2)));

  for (const [what, api, refresh, shown] of [
    ['a revocation', 401, 401, []],
    ['a revocation that the refresh reports as 400', 401, 400, []],
    ['an outage of the refresh', 401, 503, [503, 503, 503]],
    ['an outage', 503, 200, [503, 503]],
    ['a missing right', 403, 200, [403, 403]],
    ['a 401 that a new token does not cure', 401, 200, [401, 401]],
  ] as const) {
    it(`leaves ${shown.length} failures to show after ${what}`, async () => {
      const tab = await signedIn();
      answer(api, refresh);
      const reads = [tab.get(), tab.get()];
      await settle();
      expect([toasts, reads.every(({ error }) => error)]).toEqual([[...shown], true]);
    });
  }

  for (const refresh of [undefined, null]) {
    it(`is true for a request whose token had expired, ${refresh === null ? 'without' : 'with'} a refresh`, async () => {
      const tab = await signedIn({ contract: { refresh } });
      answer(401, 401);
      browser.clock.jump(200_000);
      const read = tab.get();
      await settle();
      expect([read.error.status, toasts]).toEqual([401, []]);
    });
  }

  it("is false for a guest's 401, also after a session, and for a wrong password", async () => {
    const tab = await signedIn();
    answer(401, 401);
    const refused = track(tab.auth.refresh());
    await settle();
    const [read, login] = [tab.get(), track(tab.auth.login({}))];
    await settle();
    expect([refused, read, login].map(({ error }) => isSessionError(error))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('is true for all that a cookie session fails as it ends', async () => {
    const tab = await browser.open({}, [withCookieSession()], [toast, authInterceptor]);
    await browser.network.one('/auth/me').reply(200, { id: 2 });
    answer(403, 403);
    const read = tab.get();
    await settle();
    expect([read.error.status, toasts]).toEqual([401, []]);
  });

  it('takes any value', () => {
    const values = [
      null,
      'no',
      new Error(),
      { headers: 1 },
      new AuthError('unavailable'),
      new AuthError('no-session'),
    ];
    expect(values.map(isSessionError)).toEqual([false, false, false, false, false, true]);
  });
});
