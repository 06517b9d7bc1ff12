import { type Page } from '@playwright/test';
import { expect, test as base } from '../support/harness';

export class Demo {
  constructor(readonly page: Page) {}

  heading = () => this.page.getByRole('heading', { level: 1 });
  click = (name: string) => this.page.getByRole('button', { name, exact: true }).click();
  visit = (name: string) => this.page.getByRole('navigation').getByRole('link', { name }).click();
  steps = (text: RegExp) => this.page.locator('.timeline li').filter({ hasText: text });
  outcome = () => this.page.locator('.outcome');

  async submit(username: string, password = username) {
    await this.page.getByLabel('Username').fill(username);
    await this.page.getByLabel('Password', { exact: true }).fill(password);
    await this.click('Sign in');
  }

  async signIn(username: string) {
    await this.visit('Profile');
    await this.submit(username);
    await expect(this.page.getByText('Renew the domain', { exact: true })).toBeVisible();
  }

  async useBackend(name: string) {
    await this.page.getByLabel('Backend', { exact: true }).selectOption(name);
    await Promise.all([this.page.waitForEvent('load'), this.click('Switch')]);
    await expect(this.page.getByLabel('Backend', { exact: true })).toHaveValue(name);
  }
}

/** The built demo, as static files under a sub-path. Each test also checks the console. */
export const test = base.extend<{ demo: Demo }>({
  async demo({ context, page, servers }, use) {
    const noise: string[] = [];
    context.on('weberror', (error) => noise.push(error.error().message));
    context.on(
      'console',
      (message) =>
        /status of (400|401|403|422|503)|in development mode|storage failed|the user has no id|Password forms should have/.test(
          message.text(),
        ) || noise.push(message.text()),
    );
    // A passkey needs a host name.
    const url = await servers.files('dist/demo/browser', '/some/where');
    await page.goto(url.replace('127.0.0.1', 'localhost'));
    await expect(page.getByText('Any backend fits', { exact: true })).toBeVisible();
    await use(new Demo(page));
    expect(noise).toEqual([]);
  },
});

export { expect };
