import { posix } from 'node:path';
import type { Rule, Tree } from '@angular-devkit/schematics';
import { ExistingBehavior, addDependency } from '@schematics/angular/utility';
import ts from 'typescript';
import { rootRoutes } from './app-routes';
import type { App } from './options';
import type { Files } from './pages';
import { Project } from './project';
import { Source } from './source';

/** The app's list of routes. Gives nothing if it has no router, and throws if the list can't be edited. */
export function routeList(tree: Tree, app: App): ts.ArrayLiteralExpression | undefined {
  const project = new Project(tree, app);
  const lists = rootRoutes(project);
  if (!lists.length) return undefined;
  const array = project.follow(lists[0]);
  if (lists.length > 1 || !ts.isArrayLiteralExpression(array))
    throw new Error("the app's routes are not one plain array (try --no-login)");
  return array;
}

/** The pages go beside the routes. */
export function appFolder(routes: ts.Node): string {
  return posix.dirname(routes.getSourceFile().fileName);
}

/** Puts a route first, so that no wildcard or guarded parent hides it. */
export function addRoute(
  tree: Tree,
  routes: ts.ArrayLiteralExpression,
  fieldsIn: (source: Source) => string[],
): void {
  const source = Source.of(tree, routes);
  const route = `\n  {\n${fieldsIn(source)
    .map((field) => `    ${field},\n`)
    .join('')}  },`;
  source.insert(routes.elements.pos, routes.elements.length ? route : `${route}\n`);
  source.save();
}

/** Gives the paths of the files that were there already, with another text. */
export function createMissing(tree: Tree, folder: string, files: Files): string[] {
  return Object.entries(files).flatMap(([name, text]) => {
    const path = `${folder}/${name}`;
    if (!tree.exists(path)) tree.create(path, text);
    return tree.readText(path) === text ? [] : path;
  });
}

export function addPackage(name: string, version: string): Rule {
  return addDependency(name, version, { existing: ExistingBehavior.Skip });
}

export function addForms(): Rule {
  return (tree) => {
    const { dependencies = {}, devDependencies = {} } = JSON.parse(tree.readText('package.json'));
    const known = { ...devDependencies, ...dependencies };
    return known['@angular/forms']
      ? undefined
      : addPackage('@angular/forms', known['@angular/core']);
  };
}
