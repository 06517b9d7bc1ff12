import { mkdirSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { Sandbox } from '../support/sandbox';

const JDL =
  'application { config { baseName shop applicationType monolith authenticationType jwt clientFramework angular buildTool maven } }';
const UNASKED = ['--skip-confirmation', '--defaults'];

function newApp(sandbox: Sandbox) {
  sandbox.newApp('21.2.32', '21.2.28', '--style', 'scss', '--routing', '--ssr=false');
  sandbox.install(sandbox.app);
}

const APPS = [
  {
    name: 'JHipster',
    config: 'src/main/webapp/app/app.config.ts',
    flags: ['--preset', 'jhipster'],
    written: "'/management'",
    said: /Delete authInterceptor[^]*userRouteAccessService[^]*withLegacySession\(\['jhi-authenticationToken'\]\)/,
    generate(sandbox: Sandbox) {
      sandbox.needNode(24);
      sandbox.install(sandbox.home, 'generator-jhipster@9.4.0');
      mkdirSync(sandbox.app);
      const flags = ['--skip-install', '--skip-git', '--skip-checks', '--no-insight', '--force'];
      sandbox.run(sandbox.app, 'jhipster', 'jdl', '--inline', JDL, ...flags);
    },
  },
  {
    name: 'ng-matero',
    written: "loginUrl: '/auth/login'",
    said: /Delete tokenInterceptor[^]*Replace the guard authGuard[^]*withLegacySession\(\['ng-matero-token'\]\)/,
    generate(sandbox: Sandbox) {
      newApp(sandbox);
      sandbox.ng('add', 'ng-matero@21.1.0', ...UNASKED);
    },
  },
  {
    name: 'ng-alain',
    written: "loginUrl: '/passport/login'",
    said: /pass through (?!.*environment).*defaultInterceptor/,
    generate(sandbox: Sandbox) {
      newApp(sandbox);
      try {
        sandbox.ng('add', 'ng-alain@21.2.0', '--default-language', 'en', ...UNASKED);
      } catch (error) {
        // Its last step, the install, fails until its packages are pinned.
        if (!sandbox.read('package.json').includes('@delon')) throw error;
      }
      sandbox.edit('package.json', (text) =>
        text.replace(/("@delon\/[\w-]+"): "[^"]+"/g, '$1: "21.2.0"'),
      );
    },
  },
];

for (const {
  name,
  config = 'src/app/app.config.ts',
  flags = [],
  written,
  said,
  generate,
} of APPS) {
  test(`${name}, from its makers' generator, builds after ng add`, async () => {
    test.setTimeout(1_800_000);
    const sandbox = new Sandbox();
    try {
      generate(sandbox);
      sandbox.install(sandbox.app, '--ignore-scripts', sandbox.pack());
      const add = () => sandbox.ng('add', 'ngx-bearer', '--skip-confirmation', ...flags);
      expect(add()).toMatch(said);
      const once = sandbox.read(config);
      expect([once.split('provideAuth(').length - 1, once]).toEqual([
        1,
        expect.stringContaining(written),
      ]);
      add();
      expect(sandbox.read(config)).toBe(once);
      // A production build would fetch fonts from the internet.
      sandbox.ng('build', '--configuration', 'development');
    } finally {
      sandbox.remove();
    }
  });
}
