import { posix } from 'node:path';
import {
  MergeStrategy,
  type Rule,
  SchematicsException,
  type Tree,
  callRule,
  chain,
  noop,
} from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { API_URL_FORM, adviceFor, isBaseUrl } from '../src/config/base-url';
import { addFeature } from './add-feature';
import { addLoginPage } from './add-login-page';
import { addMock } from './add-mock';
import { addProviders, configCode } from './add-providers';
import { addRefreshWorker } from './add-refresh-worker';
import type { App, Options } from './options';

/** An install from git has the built package in a folder of its own. */
const FROM_GIT = 'node_modules/ngx-bearer/dist/ngx-bearer';

/** What is left to do for a preset. */
const NOTES: Record<string, string> = {
  oauth2: "Set your server's tokenUrl and clientId in oauth2().",
  ruoyi:
    'RuoYi asks for a captcha by default, and the login page has none. Show the image from /captchaImage and pass its code and uuid to login(), or set sys.account.captchaEnabled to false on the server.',
};

/** Works on a copy of the app, which takes its place only if every step succeeds. */
export function ngAdd(options: Options): Rule {
  return async (tree, context) => {
    if (!isBaseUrl(options.apiUrl))
      throw new SchematicsException(API_URL_FORM + adviceFor(options.apiUrl));
    if (options.mock && options.preset !== 'standard') {
      throw new SchematicsException(
        '--mock serves the standard contract. Leave out --preset or --mock.',
      );
    }
    const app = await findApp(tree, options.project);
    const steps = chain([
      addProviders(app, options),
      options.devtools ? addFeature(app, 'withDevtools', 'ngx-bearer/devtools') : noop(),
      options.login ? addLoginPage(app) : noop(),
      options.refreshWorker ? addRefreshWorker(app, options) : noop(),
      options.mock ? addMock(app, options.apiUrl) : noop(),
    ]);

    const copy = tree.branch();
    try {
      await new Promise<void>((complete, error) =>
        callRule(steps, copy, context).subscribe({ complete, error }),
      );
    } catch (error) {
      return context.logger.warn(byHand(options, (error as Error).message));
    }
    tree.merge(copy, MergeStrategy.Overwrite);
    if (options.preset in NOTES) context.logger.info(NOTES[options.preset]);
  };
}

async function findApp(tree: Tree, wanted?: string): Promise<App> {
  const apps = [...(await readWorkspace(tree)).projects].filter(
    ([, { extensions }]) => extensions['projectType'] === 'application',
  );
  const matches = apps.filter(([name]) => (wanted ?? name) === name);
  if (matches.length !== 1) {
    throw new SchematicsException(
      `Choose an app with --project: ${apps.map(([name]) => name).join(', ')}.`,
    );
  }
  const [[name, project]] = matches;
  const sourceRoot = project.sourceRoot ?? posix.join(project.root, 'src');
  const build = project.targets.get('build')?.options;
  const core = JSON.parse(tree.readText('package.json')).dependencies?.['@angular/core'];
  return {
    name,
    sourceRoot,
    main: String(build?.['browser'] ?? build?.['main'] ?? `${sourceRoot}/main.ts`),
    angularMajor: Number(/\d+/.exec(core)?.[0]),
    packageFolder: tree.exists(`${FROM_GIT}/mock-worker.js`) ? FROM_GIT : 'node_modules/ngx-bearer',
  };
}

function byHand(options: Options, reason: string): string {
  const preset =
    options.preset === 'standard'
      ? ''
      : `\n  import { ${options.preset} } from 'ngx-bearer/contracts';`;
  const [devtools, feature] = options.devtools
    ? ["\n  import { withDevtools } from 'ngx-bearer/devtools';", ', withDevtools()']
    : ['', ''];
  const mock = options.mock
    ? '\nFor the mock server, see node_modules/ngx-bearer/docs/mock-server.md.'
    : '';
  const worker = options.refreshWorker
    ? '\nFor the refresh worker, see node_modules/ngx-bearer/docs/session.md.'
    : '';
  return `Nothing was changed: ${reason}.
Add these to the app's root providers, merged with any provideHttpClient() that it has.
authInterceptor goes last, after withInterceptorsFromDi() too:

  import { provideHttpClient, withInterceptors } from '@angular/common/http';
  import { authInterceptor, provideAuth } from 'ngx-bearer';${preset}${devtools}

  provideAuth(${configCode(options)}${feature}),
  provideHttpClient(withInterceptors([authInterceptor])),
${mock}${worker}`;
}
