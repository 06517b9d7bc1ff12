import { expect, test as base } from '@playwright/test';
import { Servers } from './servers';

export { expect };

/** A real tab that runs the harness. It takes a Playwright or a Puppeteer page. */
export class Tab {
  constructor(readonly page) {}

  static async open(browser, url: string) {
    const tab = new Tab(await browser.newPage());
    await tab.page.goto(url);
    await tab.status();
    return tab;
  }

  /** Runs a function in the page, with the harness's `{ auth, events, get }`. */
  run(task: (app: any, argument: any) => unknown, argument: unknown = null): Promise<any> {
    return this.page.evaluate(`started.then((app) => (${task})(app, ${JSON.stringify(argument)}))`);
  }

  /** Resolves with the error's code and message, if there is one. */
  login(username = 'editor', password = username, remember = true) {
    return this.run(
      ({ auth }, [credentials, options]) =>
        auth.login(credentials, options).catch((error) => `${error.code}: ${error.serverMessage}`),
      [{ username, password }, { remember }],
    );
  }

  logout = () => this.run(({ auth }) => auth.logout());
  status = () => this.run(({ auth }) => auth.status());
  token = () => this.run(({ auth }) => auth.getAccessToken());
  events = (): Promise<string[]> => this.run(({ events }) => events);
  get = (path = '/notes') => this.run(({ get }, to) => get(to), path);
  reload = () => this.page.reload();
}

export const test = base.extend<{
  servers: Servers;
  harness: (setup: object, host?: string) => string;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async servers({}, use) {
    const servers = new Servers();
    await use(servers);
    servers.stop();
  },
  /** Makes the URL of the harness, which is on an origin of its own. */
  async harness({ servers }, use) {
    const page = await servers.files('tmp/harness/browser');
    await use(
      (setup, host = '127.0.0.1') =>
        `${page.replace('127.0.0.1', host)}?setup=${encodeURIComponent(JSON.stringify(setup))}`,
    );
  },
});

/** Signs in in one tab, then opens the others. */
export async function signedInTabs(browser, url: string, count: number) {
  const tabs = [await Tab.open(browser, url)];
  const failure = await tabs[0].login();
  if (failure) throw new Error(`The login failed: ${failure}`);
  while (tabs.length < count) tabs.push(await Tab.open(browser, url));
  return tabs;
}

export async function signOuts(tabs: Tab[]) {
  return (await Promise.all(tabs.map((tab) => tab.events())))
    .flat()
    .filter((event) => event.startsWith('signed-out'));
}
