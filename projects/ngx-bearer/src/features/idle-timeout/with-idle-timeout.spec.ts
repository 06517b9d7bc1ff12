import { inject, runInInjectionContext } from '@angular/core';
import { AuthService, injectIdleDeadline, withIdleTimeout } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { grant } from '../../../spec/grants';

describe('withIdleTimeout', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const idle = () => [withIdleTimeout({ afterMs: 600_000, warnBeforeMs: 60_000 })];
  const signedIn = () => browser.signedIn({ token: 'a1' }, {}, idle());

  it('warns, then signs out in every tab and tells the server once', async () => {
    const tabs = [await signedIn(), await browser.open({}, idle())];
    await browser.clock.advance(539_999);
    expect(tabs[0].events).toEqual([]);
    await browser.clock.advance(60_001);
    expect(tabs.map(({ events }) => events)).toEqual(
      Array(2).fill(['idle-warning', 'signed-out:idle']),
    );
    await browser.network.one('/auth/logout').reply(204);
    await browser.clock.advance(0);
    expect([browser.stored, browser.clock.pending]).toEqual([null, 0]);
  });

  it('gives each tab a deadline that activity moves on', async () => {
    const tabs = [await signedIn(), await browser.open({}, idle()), await browser.open()];
    const deadlines = tabs.map(({ injector }) =>
      runInInjectionContext(injector, injectIdleDeadline),
    );
    const left = () => deadlines.map((deadline) => deadline() && deadline()! - Date.now());
    await browser.clock.advance(550_000);
    expect(left()).toEqual([50_000, 50_000, null]);
    await browser.dispatch('keydown');
    expect(left()).toEqual([600_000, 600_000, null]);
    await browser.clock.advance(600_000);
    expect(left()).toEqual([null, null, null]);
  });

  for (const [asleepMs, events] of [
    [3_600_000, ['signed-out:idle']],
    [550_000, ['idle-warning']],
  ] as const) {
    it(`follows the clock after ${asleepMs} ms of sleep, with no input and no event`, async () => {
      const tab = await signedIn();
      browser.clock.jump(asleepMs);
      await browser.clock.advance(2000);
      expect(tab.events).toEqual([...events]);
    });
  }

  it('counts the time in which isActive is true as activity, but not a sleep', async () => {
    let isUploading = true;
    const isActive = () => isUploading && inject(AuthService).isAuthenticated();
    const tab = await browser.signedIn({ token: 'a1' }, {}, [
      withIdleTimeout({ afterMs: 60_000, isActive }),
    ]);
    await browser.clock.advance(200_000);
    isUploading = false;
    await browser.clock.advance(55_000);
    expect(tab.events).toEqual([]);
    isUploading = true;
    browser.clock.jump(3_600_000);
    await browser.clock.advance(2000);
    expect(tab.events).toEqual(['signed-out:idle']);
  });

  it('counts from the last activity of a burst', async () => {
    const tab = await signedIn();
    await browser.clock.advance(550_000);
    await browser.dispatch('keydown');
    await browser.clock.advance(3000);
    await browser.dispatch('pointermove');
    await browser.clock.advance(599_999);
    expect(tab.events).toEqual(['idle-warning', 'idle-warning']);
    await browser.clock.advance(1);
    expect(tab.auth.status()).toBe('signed-out');
  });

  for (const where of ['the page', 'a shadow root']) {
    it(`counts typing in a frame of the same origin, in ${where}`, async () => {
      const tab = await signedIn();
      const host = document.body.appendChild(document.createElement('div'));
      const parent = where === 'the page' ? host : host.attachShadow({ mode: 'open' });
      const frame = parent.appendChild(document.createElement('iframe'));
      // An editor writes its document, which removes the listeners that the frame had.
      frame.contentDocument!.open().close();
      frame.focus();
      await browser.dispatch('blur');
      await browser.clock.advance(500_000);
      frame.contentDocument!.body.dispatchEvent(new Event('keydown'));
      await browser.clock.advance(500_000);
      host.remove();
      expect(tab.events).toEqual([]);
    });
  }

  it('looks for activity in other tabs before it signs out', async () => {
    const tab = await signedIn();
    await browser.clock.advance(500_000);
    browser.stored = browser.stored!.replace(/"activeAt":\d+/, `"activeAt":${Date.now()}`);
    await browser.clock.advance(200_000);
    expect(tab.auth.status()).toBe('signed-in');
  });

  it('does not count refreshes as activity', async () => {
    const tab = await browser.signedIn(grant(1), {}, [withIdleTimeout({ afterMs: 600_000 })]);
    browser.network.onRequest = (exchange) => exchange.reply(200, grant(2));
    await browser.clock.advance(600_000);
    expect(tab.events).toEqual([...Array(7).fill('refreshed'), 'signed-out:idle']);
  });

  for (const wake of ['pointermove', 'request']) {
    it(`counts time asleep, so the ${wake} after it is too late`, async () => {
      const tab = await signedIn();
      await browser.clock.advance(10_000);
      browser.clock.jump(600_000);
      if (wake === 'request') tab.get();
      await browser.dispatch(wake);
      await browser.clock.advance(0);
      expect([tab.events, browser.network.sent('/data').some(({ token }) => token)]).toEqual([
        ['signed-out:idle'],
        false,
      ]);
    });
  }

  it('counts time closed', async () => {
    (await signedIn()).close();
    browser.clock.jump(600_000);
    const tab = browser.start({}, idle());
    await tab.auth.ready();
    await settle();
    expect([tab.auth.status(), tab.events]).toEqual(['signed-out', ['signed-out:idle']]);
  });

  it('warns on time when the limit is further off than a timer can reach', async () => {
    const tab = await browser.signedIn({ token: 'a1' }, {}, [
      withIdleTimeout({ afterMs: 3e9, warnBeforeMs: 1000 }),
    ]);
    await browser.clock.freeze(3e9 - 1001);
    expect(tab.events).toEqual([]);
    await browser.clock.advance(1);
    expect(tab.events).toEqual(['idle-warning']);
  });

  it('refuses durations that make no sense', () => {
    for (const options of [{ afterMs: 0 }, { afterMs: NaN }, { afterMs: 10, warnBeforeMs: 10 }]) {
      expect(() => withIdleTimeout(options)).toThrowError(/afterMs > warnBeforeMs/);
    }
  });
});
