import { json } from 'node:stream/consumers';
import sirv from 'sirv';
import { expect, test } from '../support/harness';

/** The app's files and its API on one origin. Each grant revokes the last, and sets a new XSRF cookie. */
class Site {
  grants = 0;
  name = 'editor';
  state: 'good' | 'expired' | 'revoked' = 'good';
  /** Runs once the settings are saved, before their reply. */
  afterSaving = async (): Promise<unknown> => null;
  private readonly files = sirv('tmp/habits/browser', { dev: true });

  listener = async (request, response) => {
    const send = (status: number, body: object) =>
      response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
    const grant = async (beforeReply?: () => unknown) => {
      const n = ++this.grants;
      this.state = 'good';
      await beforeReply?.();
      response.setHeader('Set-Cookie', `csrftoken=x${n}; Path=/`);
      send(200, {
        token: `a${n}`,
        refreshToken: `r${n}`,
        user: { id: 1, name: this.name, roles: ['editor'] },
      });
    };
    const { url, method, headers } = request;
    if (url.endsWith('.json') && headers.authorization) return send(400, {});
    if (url === '/config.json') return send(200, { apiUrl: '/v2' });
    if (url === '/en.json') return send(200, { hello: 'Hello' });
    if (method === 'GET') return this.files(request, response);

    const body: any = await json(request);
    if (headers['x-csrftoken'] !== /csrftoken=(\w+)/.exec(headers.cookie)?.[1])
      return send(403, { message: 'XSRF' });
    if (url === '/v2/users') return grant();
    if (url === '/v2/auth/login')
      return body.password === 'editor' ? grant() : send(401, { message: 'Wrong password' });
    if (url === '/v2/auth/refresh_token') {
      const isGood = this.state !== 'revoked' && body.refresh_token === `r${this.grants}`;
      return isGood ? grant() : send(401, { message: 'No refresh' });
    }
    if (this.state !== 'good' || headers.authorization !== `Bearer a${this.grants}`)
      return send(401, { message: 'Signed out' });
    if (url !== '/v2/user') return send(url === '/v2/articles' ? 201 : 404, {});
    this.name = body.name;
    return grant(this.afterSaving);
  };
}

function complaintsOf(page) {
  const complaints: string[] = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on(
    'console',
    (line) => /ngx-bearer|NG0\d/.test(line.text()) && complaints.push(line.text()),
  );
  return complaints;
}

for (const transport of ['xhr', 'fetch']) {
  test(`an app with habits works over ${transport}`, async ({ context, page, servers }) => {
    const site = new Site();
    const origin = await servers.listen(site.listener);
    const click = (name: string) => page.getByRole('button', { name }).click();
    const [header, toasts, output] = ['header', 'aside', 'output'].map((tag) => page.locator(tag));
    const complaints = complaintsOf(page);
    const kinds: string[] = [];
    page.on(
      'request',
      (request) => request.url().includes('/v2/') && kinds.push(request.resourceType()),
    );
    await context.addCookies([{ name: 'transport', value: transport, url: origin }]);

    await page.goto(`${origin}/#/articles`);
    await expect(header).toHaveText('Hello, guest');
    await click('Sign in');
    await expect(output).toHaveText('rejected: Wrong password');
    await click('Sign up');
    await expect(page).toHaveURL(/#\/articles$/);
    await page.reload();
    await expect(header).toHaveText('Hello, editor');

    site.state = 'expired';
    await click('Post');
    await expect(output).toHaveText('1');

    // A request is refused between the change on the server and its reply.
    site.afterSaving = () => Promise.all([page.waitForResponse('**/articles'), click('Post')]);
    await click('Rename');
    await expect(header).toHaveText('Hello, renamed');
    await expect(output).toHaveText('2');
    await expect(toasts).toHaveText('');

    site.state = 'revoked';
    await click('Post');
    await expect(page).toHaveURL(/#\/login/);
    await expect(toasts).toHaveText('Signed out');
    await page.getByLabel('Password').fill('editor');
    await click('Sign in');
    await expect(page).toHaveURL(/#\/articles$/);
    await page.evaluate("location.hash = '/admin'");
    await expect(page).toHaveURL(/#\/forbidden$/);
    expect([complaints, [...new Set(kinds)]]).toEqual([[], [transport]]);
  });
}

for (const [skip, isTokenSent] of [
  ['nothing', true],
  ['words', false],
] as const) {
  test(`the same app works on an in-memory API with no prefix, and skips ${skip}`, async ({
    context,
    page,
    servers,
  }) => {
    const files = sirv('tmp/habits/browser', { dev: true });
    const wordsGotToken: boolean[] = [];
    const origin = await servers.listen((request, response) => {
      if (request.url !== '/en.json') return files(request, response);
      wordsGotToken.push(!!request.headers.authorization);
      response.end('{ "hello": "Hello" }');
    });
    const click = (name: string) => page.getByRole('button', { name }).click();
    const signIn = (name: string) =>
      page
        .getByLabel('Password')
        .fill(name)
        .then(() => click('Sign in'));
    const [header, toasts, output, menu] = ['header', 'aside', 'output', 'nav'].map((tag) =>
      page.locator(tag),
    );
    const complaints = complaintsOf(page);
    await context.addCookies([
      { name: 'api', value: 'memory', url: origin },
      { name: 'skip', value: skip, url: origin },
    ]);

    await page.goto(`${origin}/#/articles`);
    await expect(header).toHaveText('Hello, guest');
    await signIn('nobody');
    await expect(output).toHaveText('rejected: Wrong password');
    await signIn('admin');
    await expect(menu).toHaveText('Articles,Users');
    await page.reload();
    await expect(header).toHaveText('Hello, admin');
    await expect(menu).toHaveText('Articles,Users');

    await page.evaluate("localStorage.setItem('expiredUpTo', Date.now())");
    await click('Post');
    await expect(output).toHaveText('1');

    await click('Sign out');
    await signIn('editor');
    await expect(header).toHaveText('Hello, editor');
    await page.evaluate("location.hash = '/articles'");
    await expect(menu).toHaveText('Articles');
    await expect(toasts).toHaveText('');
    expect([complaints, wordsGotToken]).toEqual([[], [false, isTokenSent]]);
  });
}
