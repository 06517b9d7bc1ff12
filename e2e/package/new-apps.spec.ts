import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import sirv from 'sirv';
import { expectRenderingForVisitors, renderedSite } from '../support/cookie-api';
import { expect, test } from '../support/harness';
import { IS_RELEASE_RUN } from '../support/rounds';
import { Sandbox } from '../support/sandbox';

const APPS = [
  {
    cli: '20.3.43',
    core: '20.3.34',
    from: 'tarball',
    flags: ['--standalone=false'],
    renders: true,
  },
  // An install from git builds the package once more, which takes minutes.
  { cli: '21.2.32', core: '21.2.28', from: IS_RELEASE_RUN ? 'git' : 'tarball', vitest: true },
  { cli: '22.3.0', core: '22.3.4', from: 'tarball', node: 24, msw: 3, renders: true },
];

const GUARDED_PAGE = `import { httpResource } from '@angular/common/http';
import { Component } from '@angular/core';
import { HasRole } from 'ngx-bearer';

@Component({ imports: [HasRole], template: \`<h1 *hasRole="'admin'">Hello, {{ reply.value()?.hello }}</h1>\` })
export default class Admin {
  readonly reply = httpResource<{ hello: string }>(() => '/api/hello');
}`;

const UNIT_TEST = `import { provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';
import Admin from './admin';

it('follows the roles', () => {
  TestBed.configureTestingModule({ providers: [provideHttpClientTesting(), provideAuthTesting({ roles: ['admin'] })] });
  const fixture = TestBed.createComponent(Admin);
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toContain('Hello');
  TestBed.inject(AuthTestingController).expire();
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toBe('');
});`;

let sandbox: Sandbox;
test.beforeEach(() => (sandbox = new Sandbox()));
test.afterEach(() => sandbox.remove());

for (const { cli, core, from, flags = [], node, msw = 2, vitest, renders } of APPS) {
  test(`a new Angular ${core} app signs in, installed from the ${from}`, async ({
    page,
    servers,
  }) => {
    test.skip(!vitest && !IS_RELEASE_RUN, 'Only a release tries the other versions of Angular.');
    test.setTimeout(1_200_000);
    const { app, run, install, edit, pack } = sandbox;
    if (node) sandbox.needNode(node);
    sandbox.newApp(cli, core, `--minimal=${!vitest}`, ...flags);
    install(app, from === 'git' ? `git+${pathToFileURL(process.cwd())}` : pack());

    run(app, 'npx', 'ng', 'add', 'ngx-bearer', '--mock', '--passkeys', '--skip-confirmation');
    expect(
      JSON.parse(readFileSync(join(app, 'node_modules/msw/package.json'), 'utf8')).version,
    ).toMatch(new RegExp(`^${msw}\\.`));
    writeFileSync(join(app, 'src/app/admin.ts'), GUARDED_PAGE);
    edit(flags.length ? 'src/app/app-routing-module.ts' : 'src/app/app.routes.ts', (text) =>
      text
        .replace('{ guestGuard', '{ roleGuard, guestGuard')
        .replace(
          'Routes = [',
          "$&{ path: 'admin', canMatch: [roleGuard('admin')], loadComponent: () => import('./admin') },",
        ),
    );

    if (vitest) {
      writeFileSync(join(app, 'src/app/admin.spec.ts'), UNIT_TEST);
      cpSync('e2e/package/under-jsdom.ts', join(app, 'src/app/under-jsdom.spec.ts'));
      expect(run(app, 'npx', 'ng', 'test', '--watch=false')).toMatch(/Test Files.*3 passed/);
    }

    run(app, 'npx', 'ng', 'build', '--output-path', 'production');
    const built = join(app, 'production/browser');
    expect(
      readdirSync(built)
        .map((file) => file + readFileSync(join(built, file), 'utf8'))
        .join(),
    ).not.toMatch(
      /mockServiceWorker\.js|ngx-bearer-mock|HS256|bearer-devtools|:devtools|Guard refused/,
    );

    run(
      app,
      'npx',
      'ng',
      'build',
      '--configuration',
      'development',
      '--output-path',
      'development',
    );
    const origin = await servers.listen(sirv(join(app, 'development/browser'), { single: true }));
    await page.goto(`${origin}/admin`);
    await page.getByLabel('Username').fill('admin');
    await page.getByLabel('Password', { exact: true }).fill('wrong');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert').first()).toHaveText('Wrong username or password.');
    await page.evaluate(axe.source);
    expect(
      await page.evaluate(
        "axe.run('app-login', { rules: { region: { enabled: false } } }).then((result) => result.violations)",
      ),
    ).toEqual([]);

    const browser = await page.context().newCDPSession(page);
    await browser.send('ServiceWorker.enable');
    await browser.send('ServiceWorker.stopAllWorkers');
    await page.getByLabel('Password', { exact: true }).fill('admin');
    await page.keyboard.press('Enter');
    await expect(page.getByText('Hello, admin')).toBeVisible();
    await page.reload();
    await expect(page.getByText('Hello, admin')).toBeVisible();
    await page.getByRole('button', { name: 'Auth: signed-in' }).click();
    await expect(page.getByText('GET /api/hello')).toBeVisible();
    await page.screenshot({ path: test.info().outputPath('devtools.png') });
    await page.goto(`${origin}/account/security`);
    await expect(page.getByRole('button', { name: 'Set up an app' })).toBeVisible();

    // The checkout's own version of Angular has these tests in e2e/servers.
    if (!renders) return;
    install(
      app,
      `@angular/ssr@${cli}`,
      `@angular/platform-server@${core}`,
      '@types/node@20',
      'sirv@3',
    );
    for (const folder of ['e2e/ssr-app', 'e2e/ssr-cookie-app'])
      cpSync(folder, join(app, folder), { recursive: true });
    writeFileSync(join(app, 'tsconfig.dist.json'), '{ "extends": "./tsconfig.json" }');
    const { 'ssr-cookie-app': project } = JSON.parse(readFileSync('angular.json', 'utf8')).projects;
    edit('angular.json', () => JSON.stringify({ version: 1, projects: { project } }));
    sandbox.ng('build');
    await expectRenderingForVisitors(
      await renderedSite(servers, { node: sandbox.node, folder: join(app, 'tmp/ssr-cookie') }),
    );
  });
}
