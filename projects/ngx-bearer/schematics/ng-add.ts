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
import { API_URL_FORM, adviceFor, isBaseUrl } from '../src/core/config/base-url';
import { addFeature } from './add-feature';
import { addLoginPage } from './add-login-page';
import { addMock } from './add-mock';
import { addProviders, argumentsCode } from './add-providers';
import { addProxy } from './add-proxy';
import { addRefreshWorker } from './add-refresh-worker';
import { addReload } from './add-reload';
import { addServerAuth } from './add-server-auth';
import { findLoginRoute } from './app-routes';
import { checkResult } from './check-result';
import { nextSteps } from './next-steps';
import type { App, Options } from './options';
import { PRESET_NOTES, isCookiePreset } from './presets';
import { Project } from './project';
import { Source } from './source';
import { tidyLists } from './tidy-lists';

/** An install from git has the built package in a folder of its own. */
const FROM_GIT = 'node_modules/ngx-bearer/dist/ngx-bearer';

/** Works on a copy of the app, which takes its place only if every step succeeds. */
export function ngAdd(options: Options): Rule {
  return async (tree, context) => {
    checkOptions(options);
    const app = await findApp(tree, options);
    const before = Source.all(tree, app.sourceRoot);
    const said: string[] = [];
    const left: string[] = [];
    const steps = chain([
      addProviders(app, options),
      options.reload ? addReload(app, (line) => said.push(line)) : noop(),
      options.devtools ? addFeature(app, 'withDevtools', 'ngx-bearer/devtools') : noop(),
      options.login ? addLoginPage(app) : noop(),
      options.refreshWorker ? addRefreshWorker(app, options) : noop(),
      options.mock ? addMock(app) : noop(),
      addProxy(app, options, (line) => left.push(line)),
      addServerAuth(app, options, (line) => left.push(line)),
      tidyLists(before),
    ]);

    const copy = tree.branch();
    try {
      await new Promise<void>((complete, error) =>
        callRule(steps, copy, context).subscribe({ complete, error }),
      );
      checkResult(app, tree, copy);
    } catch (error) {
      return context.logger.warn(byHand(app, options, (error as Error).message));
    }
    const todo = [PRESET_NOTES[options.preset] ?? [], left, nextSteps(tree, app)].flat();
    tree.merge(copy, MergeStrategy.Overwrite);
    for (const line of said) context.logger.info(line);
    if (todo.length) context.logger.info(['Next steps:', ...todo].join('\n- '));
  };
}

function checkOptions({ apiUrl, preset, mock, refreshWorker }: Options): void {
  if (apiUrl !== undefined && !isBaseUrl(apiUrl))
    throw new SchematicsException(API_URL_FORM + adviceFor(apiUrl));
  if (mock && preset !== 'standard') {
    throw new SchematicsException(
      '--mock serves the standard contract. Leave out --preset or --mock.',
    );
  }
  if (refreshWorker && isCookiePreset(preset)) {
    throw new SchematicsException(
      'A cookie session has no token to refresh. Leave out --refresh-worker.',
    );
  }
}

async function findApp(tree: Tree, options: Options): Promise<App> {
  const apps = [...(await readWorkspace(tree)).projects].filter(
    ([, { extensions }]) => extensions['projectType'] === 'application',
  );
  const matches = apps.filter(([name]) => (options.project ?? name) === name);
  if (matches.length !== 1) {
    throw new SchematicsException(
      `Choose an app with --project: ${apps.map(([name]) => name).join(', ')}.`,
    );
  }
  const [[name, project]] = matches;
  const sourceRoot = project.sourceRoot ?? posix.join(project.root, 'src');
  const build = project.targets.get('build')?.options;
  const core = JSON.parse(tree.readText('package.json')).dependencies?.['@angular/core'];
  const main = String(build?.['browser'] ?? build?.['main'] ?? `${sourceRoot}/main.ts`);
  const tsConfig = String(build?.['tsConfig'] ?? 'tsconfig.json');
  return {
    name,
    apiUrl: options.apiUrl ?? (isCookiePreset(options.preset) ? '/' : '/api'),
    root: project.root,
    sourceRoot,
    main,
    tsConfig,
    loginRoute: findLoginRoute(new Project(tree, { main, tsConfig })),
    angularMajor: Number(/\d+/.exec(core)?.[0]),
    packageFolder: tree.exists(`${FROM_GIT}/mock-worker.js`) ? FROM_GIT : 'node_modules/ngx-bearer',
  };
}

function byHand(app: App, options: Options, reason: string): string {
  const imports: string[] = [];
  const use = (name: string, module: string): string => {
    imports.push(`\n  import { ${name} } from '${module}';`);
    return name;
  };
  const given = argumentsCode(app, options, use);
  const reload = options.reload ? `, ${use('withReloadOnUserChange', 'ngx-bearer')}()` : '';
  const devtools = options.devtools ? `, ${use('withDevtools', 'ngx-bearer/devtools')}()` : '';
  const mock = options.mock
    ? '\nFor the mock server, see node_modules/ngx-bearer/docs/mock-server.md.'
    : '';
  const worker = options.refreshWorker
    ? '\nFor the refresh worker, see node_modules/ngx-bearer/docs/session.md.'
    : '';
  return `Nothing was changed: ${reason}.
Add these to the root providers that ${app.main} starts the app with, merged with any provideHttpClient() that it has.
authInterceptor goes last, after withInterceptorsFromDi() too:

  import { provideHttpClient, withInterceptors } from '@angular/common/http';
  import { authInterceptor, provideAuth } from 'ngx-bearer';${imports.join('')}

  provideAuth(${given}${reload}${devtools}),
  provideHttpClient(withInterceptors([authInterceptor])),
${mock}${worker}`;
}
