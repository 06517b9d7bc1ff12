import { HttpResponse, http } from 'msw';
import { withRefreshWorker } from 'ngx-bearer';
import { warnings } from '../../../spec/fake-browser';
import { TRANSPORTS, useMswTabs } from '../../../spec/msw-tabs';

// What the worker saves is proved with real reloads, in e2e/reloads.
describe('the way that a refresh takes', () => {
  const apps = useMswTabs();
  beforeEach(() => {
    spyOn(console, 'warn');
    apps.serve(
      http.post('/api/auth/refresh_token', () => HttpResponse.json({ token: 'a2' })),
      http.post('/api/auth/logout', () => new HttpResponse(null, { status: 204 })),
    );
  });

  async function refreshed(features, transport = 'xhr', refreshToken = 'r1') {
    const calls: boolean[] = [];
    const note = (request, next) => (calls.push(request.keepalive), next(request));
    const { auth } = apps.open({}, transport, [note], features);
    await auth.setSession({ accessToken: 'a1', refreshToken });
    await auth.refresh().catch(() => undefined);
    return { auth, calls };
  }

  for (const transport of TRANSPORTS) {
    it(`over ${transport}, uses keepalive if it can, and causes no warning`, async () => {
      const { auth, calls } = await refreshed([], transport);
      await auth.logout();
      // In Firefox, such a call would pass by the mock's service worker.
      const can = transport === 'fetch' && !navigator.userAgent.includes('Firefox');
      expect([calls, warnings()]).toEqual([Array(2).fill(can), '']);
    });
  }

  it('does without keepalive for a body that a browser would refuse', async () => {
    expect((await refreshed([], 'fetch', 'r'.repeat(65_536))).calls).toEqual([false]);
  });

  it('is the worker, which passes by the mock and later interceptors', async () => {
    const { auth, calls } = await refreshed([withRefreshWorker()]);
    expect([await auth.getAccessToken(), calls]).toEqual(['a1', []]);
    expect(warnings()).toContain('no refresh route');
  });

  it('is the page if the script is missing, and dev mode says so', async () => {
    const { auth } = await refreshed([withRefreshWorker({ url: 'missing.js' })]);
    expect(await auth.getAccessToken()).toBe('a2');
    expect(warnings()).toMatch(/missing\.js can't run.*--refresh-worker/);
  });

  it('is the page if the worker is turned off', async () => {
    const { auth } = await refreshed([withRefreshWorker({ enabled: false })]);
    expect([await auth.getAccessToken(), warnings()]).toEqual(['a2', '']);
  });
});
