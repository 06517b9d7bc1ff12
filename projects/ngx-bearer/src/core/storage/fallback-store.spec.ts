import { authGuard } from 'ngx-bearer';
import { FakeBrowser, clearMarks, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab } from '../../../spec/routed-tab';
import { STORED_V1 } from '../../../spec/stored-v1';

describe('a passing fault of the store', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const fail = () => Promise.reject(new DOMException('Connection lost.', 'UnknownError'));
  const hang = () => new Promise(() => undefined);
  const routes = [{ path: 'form', component: FormPage, canActivate: [authGuard] }];

  for (const [name, fault] of [
    ['fails', fail],
    ['hangs', hang],
  ] as const) {
    it(`loses no tokens if it ${name} during a refresh`, async () => {
      const tab = await browser.signedIn();
      track(tab.auth.refresh());
      await settle();
      browser.storeFault = fault;
      await browser.network.one(REFRESH).reply(200, grant(2));
      await browser.clock.advance(12_000);
      browser.storeFault = undefined;
      await browser.clock.advance(5000);
      tab.close();
      expect(await (await browser.open()).auth.getAccessToken()).toBe('a2');
    });
  }

  it('loses none to what another tab writes meanwhile', async () => {
    const tab = await browser.signedIn();
    track(tab.auth.refresh());
    await settle();
    browser.storeFault = fail;
    await browser.network.one(REFRESH).reply(200, grant(2));
    browser.storeFault = undefined;
    browser.stored = browser.stored!.replace('"remember"', `"activeAt":${Date.now()},$&`);
    await browser.clock.advance(250);
    expect(browser.stored).toContain('"r2"');
  });

  it('delays a start by as long as it lasts, and no login page shows', async () => {
    browser.stored = STORED_V1;
    browser.storeFault = fail;
    const app = RoutedTab.boot(browser, routes);
    const request = app.get();
    await app.go('/form');
    await browser.clock.advance(1000);
    expect(app.auth.status()).toBe('restoring');
    browser.storeFault = undefined;
    await browser.clock.advance(250);
    expect([await app.url(), app.events, request.settled]).toEqual(['/form', [], false]);
    expect(browser.network.one('/data').token).toBe(await app.auth.getAccessToken());
  });

  it('delays a start by two seconds if one use hangs', async () => {
    browser.stored = STORED_V1;
    browser.storeFault = () => ((browser.storeFault = undefined), hang());
    const app = RoutedTab.boot(browser, routes);
    await app.go('/form');
    await browser.clock.advance(2000);
    expect(await app.url()).toBe('/form');
  });

  it('leads on to the asked page if it outlasts the start', async () => {
    browser.stored = STORED_V1;
    browser.storeFault = fail;
    const app = RoutedTab.boot(browser, routes);
    await app.go('/form');
    await browser.clock.advance(2500);
    expect(await app.url()).toBe('/login?returnUrl=%2Fform');
    browser.storeFault = undefined;
    await browser.clock.advance(2000);
    expect(await app.url()).toBe('/form');
  });

  it('is not waited for or tried again where the browser denies the store', async () => {
    browser.storeFault = () => Promise.reject(new DOMException('Denied.', 'SecurityError'));
    expect([(await browser.open()).auth.status(), browser.clock.pending]).toEqual([
      'signed-out',
      0,
    ]);
  });

  it('is tried again a bounded number of times', async () => {
    const uses = (browser.storeFault = jasmine.createSpy().and.callFake(fail));
    await browser.open();
    await browser.clock.advance(3_600_000);
    expect([uses.calls.count(), browser.clock.pending]).toEqual([42, 0]);
  });

  it('does not undo a logout', async () => {
    (await browser.signedIn()).close();
    browser.storeFault = fail;
    const tab = await browser.open();
    await tab.auth.logout();
    tab.close();
    browser.storeFault = undefined;
    expect([(await browser.open()).auth.status(), browser.stored]).toEqual(['signed-out', null]);
  });

  it('does not let a session with remember: false outlive the browser', async () => {
    const tab = await browser.open();
    await tab.login(grant(1), { remember: false });
    tab.close();
    clearMarks();
    browser.storeFault = fail;
    const { auth } = await browser.open();
    browser.storeFault = undefined;
    await browser.clock.advance(250);
    expect(auth.status()).toBe('signed-out');
  });

  it('is not what a store is taken for that answers after the app was destroyed', async () => {
    const tab = await browser.signedIn();
    track(tab.auth.refresh());
    await settle();
    browser.storeMs = 5;
    tab.close();
    await browser.network.one(REFRESH).reply(200, grant(2));
    await browser.clock.advance(10);
    expect(browser.stored).toContain('"r2"');
  });
});
