import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { GeneratedApp, addNotesPage, passOn, signIn } from '../support/generated-app';
import { expect, test } from '../support/harness';
import { INSTALL_MS, allauth, aspNet } from './launchers';

test.setTimeout(INSTALL_MS);
test.use({ ignoreHTTPSErrors: true, locale: 'de' });

function newCertificate() {
  mkdirSync(test.info().outputDir, { recursive: true });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => test.info().outputPath(name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '1', ...subject];
  execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'pipe' });
  return { file: cert, key: readFileSync(key), cert: readFileSync(cert) };
}

for (const [preset, cookie, start] of [
  [
    'djangoAllauth',
    'sessionid',
    (servers, origin, flags) => allauth(servers, origin, undefined, ['--renews-cookie', ...flags]),
  ],
  ['aspNetIdentityCookie', '.AspNetCore.Identity.Application', aspNet],
] as const) {
  test.describe(`ng add --preset ${preset}, rendered on the server behind HTTPS`, () => {
    test.describe.configure({ mode: 'default' });
    const built = GeneratedApp.lazy(
      `ssr-${preset}`,
      async (app) => {
        await app.add({ preset });
        addNotesPage(
          app,
          "{ path: 'links', canActivate: [guard], loadComponent: () => import('./links') },",
        );
        app.edit('/src/app/links.ts', () => readFileSync('e2e/generated/pages/links.ts', 'utf8'));
        app.edit('/public/i18n/en.json', () => '{ "title": "Our own file" }');
        app.edit('/src/app/app.routes.server.ts', (text) => text.replace('Prerender', 'Server'));
        // Only the ports differ from what was written.
        app.edit('/src/app/app.config.server.ts', (text) =>
          text.replace(/'http:[^']+'/, "process.env['API_ORIGIN']"),
        );
        app.edit('/src/server.ts', (text) =>
          text.replace(
            /app\.listen\(port.*?\n {2}}\);/s,
            "const server = app.listen(0, '127.0.0.1', () => console.log(`${(server.address() as any).port}`));",
          ),
        );
      },
      { ssr: true },
    );

    /** Signs in through a front server that ends HTTPS. Gives the site's origin. */
    async function signedIn(page, servers, flags: string[]) {
      const app = await built();
      const tls = newCertificate();
      const behind = { api: '', renderer: '' };
      const front = await servers.listen((request, response) => {
        const to = app.isForBackend(request) ? behind.api : behind.renderer;
        passOn(request, response, to, { 'X-Forwarded-Proto': 'https' });
      }, tls);
      const origin = front.replace('127.0.0.1', 'localhost');
      behind.api = await start(servers, origin, flags);
      behind.renderer = await servers.launch(
        process.execPath,
        [`${app.folder}/dist/shop/server/server.mjs`],
        {
          API_ORIGIN: behind.api,
          NG_ALLOWED_HOSTS: 'localhost',
          NODE_EXTRA_CA_CERTS: tls.file,
        },
      );
      await page.goto(`${origin}/notes`);
      await expect(page.getByRole('button', { name: 'Auth: signed-out' })).toBeVisible();
      await signIn(page, 'editor');
      await expect(page.getByRole('heading')).toContainText('Notes of editor');
      return origin;
    }

    async function render(page, url: string) {
      const reply = await page.goto(url);
      const lines = (await reply.headerValues('Set-Cookie')).filter((line) =>
        line.startsWith(cookie),
      );
      return { html: await reply.text(), lines };
    }

    test("the page has the site's links, the visitor's language and the app's own files", async ({
      page,
      servers,
    }) => {
      const onlyHttps = preset === 'djangoAllauth' ? ['--only-https'] : [];
      const origin = await signedIn(page, servers, ['--trusts-proxy', ...onlyHttps]);
      const { html, lines } = await render(page, `${origin}/links`);
      expect(html).toContain('Our own file</h1>');
      expect(html).toContain(`href="${origin}/api/notes" lang="de`);
      expect(html).not.toContain('127.0.0.1');
      expect(lines.at(-1)).toMatch(/; secure/i);
    });

    test('the cookie stays Secure before an API that trusts no proxy', async ({
      page,
      servers,
    }) => {
      const origin = await signedIn(page, servers, []);
      const { html, lines } = await render(page, `${origin}/notes`);
      expect(html).toContain('Notes of editor');
      expect(lines.length).toBeGreaterThan(0);
      expect(lines.filter((line) => !/; secure/i.test(line))).toEqual([]);
    });
  });
}
