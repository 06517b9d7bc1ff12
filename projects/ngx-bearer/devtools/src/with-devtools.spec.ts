import { ApplicationRef, Component, EnvironmentInjector, ViewEncapsulation } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthConfig, withCookieSession } from 'ngx-bearer';
import { withDevtools } from 'ngx-bearer/devtools';
import { FakeBrowser, useFakeBrowser } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { REFRESH, grant, jwt } from '../../spec/grants';
import { Tab } from '../../spec/tab';

const KEY = 'ngx-bearer:default:devtools';

@Component({
  template: '<button>Own</button>',
  styles: 'button, ngx-bearer-devtools { letter-spacing: 9px !important; }',
  encapsulation: ViewEncapsulation.None,
})
class Loud {}

describe('withDevtools', () => {
  let browser: FakeBrowser;
  useFakeBrowser((made) => (browser = made));
  afterEach(() => localStorage.removeItem(KEY));

  const shadow = () => document.querySelector('ngx-bearer-devtools')!.shadowRoot!;
  const button = (label: string) =>
    [...shadow().querySelectorAll('button')].find((each) => each.textContent!.includes(label))!;

  async function text(selector = 'section') {
    await settle();
    TestBed.inject(ApplicationRef).tick();
    return (shadow().querySelector(selector) as HTMLElement | null)?.innerText.replace(/\s+/g, ' ');
  }

  /** Loads the page anew, with the panel open. */
  async function load(config: Partial<AuthConfig> = {}, features = [withDevtools()]) {
    TestBed.resetTestingModule();
    TestBed.configureTestingModule({ providers: browser.providers(config, features) });
    const tab = new Tab(TestBed.inject(EnvironmentInjector), browser.network);
    await import('./mount-panel');
    if (!(await text('.cards'))) button('Auth').click();
    await text();
    return tab;
  }

  it('floats in the corner that is chosen, and refuses any other', async () => {
    await load({}, [withDevtools({ corner: 'top-left' })]);
    const { top, left } = button('Auth').getBoundingClientRect();
    expect([top, left]).toEqual([12, 12]);
    expect(() => withDevtools({ corner: 'left' as any })).toThrowError(/'top-left'/);
  });

  it('says that a cookie session has no token, and asks the server', async () => {
    browser.standsInForIndexedDb = true;
    browser.network.onRequest = (exchange) => exchange.reply(200, { id: 7 });
    await load({}, [withDevtools(), withCookieSession()]);
    expect(await text('bearer-token-card')).toContain('none: a cookie session');
    button('Ask who is signed in').click();
    await settle();
    expect(browser.network.sent('/auth/me').length).toBe(2);
  });

  it("shows the user, the roles and the token's life", async () => {
    const tab = await load();
    expect(await text()).toContain('Auth: signed-out');
    await tab.login(grant(1, { user: { id: 7, roles: ['editor', 'viewer'] } }));
    await browser.clock.advance(30_000);
    expect(await text()).toMatch(
      /signed-in User id 7 Roles editor, viewer Permissions none.* 1 min 10 s left renews here/,
    );
  });

  for (const label of ['Refresh now', 'Treat the token as expired']) {
    it(`renews the token on "${label}"`, async () => {
      const tab = await load();
      await tab.login();
      await text();
      button(label).click();
      await browser.clock.advance(1000);
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect(await tab.auth.getAccessToken()).toBe('a2');
      expect(await text()).toContain('The last refresh was made by this tab.');
    });
  }

  it("keeps the last sign-out over a reload, with the server's words as text and no secret", async () => {
    const token = jwt({ sub: 'editor', refresh_token: 'SECRET-R' });
    const tab = await load();
    await tab.login({ token, refresh_token: 'SECRET-R', user: { token } });
    await text();
    expect(shadow().innerHTML).not.toMatch(/SECRET|secret|e30/);
    button('Refresh now').click();
    await settle();
    await browser.network.one(REFRESH).reply(401, { message: 'No <img src=x> for SECRET-R' });
    await load();
    expect(await text('.notice')).toContain(
      'Signed out: rejected. The refresh was refused (HTTP 401, “No <img src=x> for •••”).',
    );
    expect(shadow().querySelector('img')).toBeNull();
    expect(localStorage.getItem(KEY)).not.toMatch(/SECRET|secret|e30/);
  });

  it('explains a session that did not outlast its page, and says nothing to a first visitor', async () => {
    const tab = await load({ storage: 'memory' });
    expect(await text('.notice')).toBeUndefined();
    await tab.login();
    await load({ storage: 'memory' });
    expect(await text('.notice')).toContain('a session lasts as long as its page');
  });

  it('prefers the cause from the tab that ended the session', async () => {
    await (await load()).login();
    const other = await browser.open({}, [withDevtools({ container: '#nowhere' })]);
    other.get();
    await browser.network.one('/api/data').reply(401);
    await browser.network.one(REFRESH).reply(400);
    expect(await text('.notice')).toContain('The refresh was refused (HTTP 400)');
    expect(shadow().querySelectorAll('li.signed-out').length).toBe(1);
    other.close();
    await load();
    expect(await text('.notice')).toContain('The refresh was refused (HTTP 400)');
  });

  it('keeps the newest 100 rows', async () => {
    const tab = await load();
    for (let n = 1; n <= 150; n++) tab.get(`/api/${n}`);
    expect(await text('li')).toContain('/api/150');
    expect(shadow().querySelectorAll('li').length).toBe(100);
  });

  it('starts with a corrupt memory', async () => {
    localStorage.setItem(KEY, '{"lastSignOut":');
    await load();
    expect(await text()).toContain('Nothing yet.');
  });

  it("keeps its styles and the app's apart", async () => {
    await load();
    const own = TestBed.createComponent(Loud).nativeElement.querySelector('button');
    const look = (element: Element) => {
      const { letterSpacing, cursor } = getComputedStyle(element);
      return [letterSpacing, cursor];
    };
    expect([look(own), look(button('Clear'))]).toEqual([
      ['9px', 'default'],
      ['normal', 'pointer'],
    ]);
  });

  it('closes on Escape, and leaves with the app', async () => {
    await load();
    button('Clear').dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true }));
    expect([await text('.cards'), shadow().activeElement]).toEqual([undefined, button('Auth')]);
    TestBed.resetTestingModule();
    expect([document.querySelector('ngx-bearer-devtools'), browser.clock.pending]).toEqual([
      null,
      0,
    ]);
  });
});
