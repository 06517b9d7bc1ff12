import { posix } from 'node:path';
import { SchematicsException, type Tree } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { findLoginRoute } from './app-routes';
import type { App, GivenOptions } from './options';
import { defaultApiUrl } from './presets';
import { Project } from './project';
import { readSetUp } from './read-set-up';

/** An install from git has the built package in a folder of its own. */
const FROM_GIT = 'node_modules/ngx-bearer/dist/ngx-bearer';

/** Reads what the app has, before anything is added. */
export async function findApp(tree: Tree, options: GivenOptions): Promise<App> {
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
  const { options: build, builder = '' } = project.targets.get('build') ?? {};
  const core = JSON.parse(tree.readText('package.json')).dependencies?.['@angular/core'];
  const main = String(build?.['browser'] ?? build?.['main'] ?? `${sourceRoot}/main.ts`);
  const tsConfig = String(build?.['tsConfig'] ?? 'tsconfig.json');
  const code = new Project(tree, { main, tsConfig });
  const setUp = readSetUp(code);
  return {
    name,
    apiUrl: options.apiUrl ?? setUp?.apiUrl ?? defaultApiUrl(options.preset ?? setUp?.preset),
    root: project.root,
    sourceRoot,
    main,
    tsConfig,
    loginRoute: findLoginRoute(code),
    setUp,
    hasMock: tree.exists(`${sourceRoot}/mocks/mock-api.ts`),
    usesWebpack: /webpack|:browser$/.test(builder),
    angularMajor: Number(/\d+/.exec(core)?.[0]),
    packageFolder: tree.exists(`${FROM_GIT}/mock-worker.js`) ? FROM_GIT : 'node_modules/ngx-bearer',
  };
}
