import ts from 'typescript';
import type { LoginRoute } from './options';
import { type Project, findIn } from './project';
import { metadataOf } from './root-providers';

const ROUTER = '@angular/router';
const LOGIN_PATH = /(^|\/)(log-?in|sign-?in)$/i;
const MAX_DEPTH = 10;

/** The first argument of each call that gives the router its routes. */
export function rootRoutes(project: Project): ts.Node[] {
  return project
    .find(ts.isCallExpression)
    .filter(
      (call) =>
        project.isImport(call.expression, 'provideRouter', ROUTER) ||
        isRouterModuleCall(project, call, 'forRoot'),
    )
    .map((call) => call.arguments[0]);
}

export function findLoginRoute(project: Project): LoginRoute | undefined {
  const found = rootRoutes(project).flatMap((routes) => loginRoutesIn(project, routes, []));
  const stray = project
    .find(ts.isObjectLiteralExpression)
    .find((route) => isLoginRoute(project, route));
  return found.find(({ url }) => url === '/login') ?? found[0] ?? (stray && describe(stray));
}

function loginRoutesIn(project: Project, list: ts.Node, parents: string[]): LoginRoute[] {
  if (parents.length > MAX_DEPTH) return [];
  return project
    .itemsOf(list)
    .map((item) => project.follow(item))
    .filter(ts.isObjectLiteralExpression)
    .flatMap((route) => {
      const path = pathOf(project, route);
      if (path === undefined || /[:*]/.test(path)) return [];
      const paths = [...parents, path];
      if (isLoginRoute(project, route))
        return [{ ...describe(route), url: `/${paths.filter(Boolean).join('/')}` }];
      return childListsOf(project, route).flatMap((children) =>
        loginRoutesIn(project, children, paths),
      );
    });
}

function describe(route: ts.ObjectLiteralExpression): LoginRoute {
  const guards = ['canActivate', 'canMatch']
    .flatMap((name) => ownField(route, name) ?? [])
    .flatMap((list) => findIn(list, ts.isIdentifier).map(({ text }) => text));
  return { file: route.getSourceFile().fileName, guards };
}

function isLoginRoute(project: Project, route: ts.ObjectLiteralExpression): boolean {
  const opensPage = route.properties.some(({ name }) =>
    /^(component|loadComponent|children|loadChildren)$/.test(name?.getText() ?? ''),
  );
  return opensPage && LOGIN_PATH.test(pathOf(project, route) ?? '');
}

function pathOf(project: Project, route: ts.ObjectLiteralExpression): string | undefined {
  const given = ownField(route, 'path');
  const path = given && project.follow(given);
  return path && ts.isStringLiteralLike(path) ? path.text : undefined;
}

function childListsOf(project: Project, route: ts.ObjectLiteralExpression): ts.Node[] {
  const [children, load] = [ownField(route, 'children'), ownField(route, 'loadChildren')];
  if (!load) return children ? [children] : [];
  const loading = findIn(load, ts.isCallExpression).find(
    ({ expression }) => expression.kind === ts.SyntaxKind.ImportKeyword,
  );
  // The last name in `import('./routes').then((m) => m.routes)`, or in `({ routes }) => routes`.
  const name = findIn(load, ts.isIdentifier).at(-1)?.text ?? 'default';
  const loaded = loading ? project.exportOf(loading, name) : project.resultOf(load);
  return loaded ? routeListsOf(project, loaded) : [];
}

/** A list itself, or those that a module and its imports give to `RouterModule.forChild`. */
function routeListsOf(project: Project, node: ts.Node, depth = 0): ts.Node[] {
  if (ts.isCallExpression(node) && isRouterModuleCall(project, node, 'forChild'))
    return [node.arguments[0]];
  const metadata = metadataOf(project, node);
  const imports = metadata && ownField(metadata, 'imports');
  if (!imports || depth > MAX_DEPTH) return depth ? [] : [node];
  return project.itemsOf(imports).flatMap((item) => routeListsOf(project, item, depth + 1));
}

function ownField(object: ts.ObjectLiteralExpression, name: string): ts.Node | undefined {
  const field = object.properties.find((each) => each.name?.getText() === name);
  return field && ts.isPropertyAssignment(field) ? field.initializer : field;
}

function isRouterModuleCall(
  project: Project,
  { expression }: ts.CallExpression,
  method: string,
): boolean {
  return (
    ts.isPropertyAccessExpression(expression) &&
    expression.name.text === method &&
    project.isImport(expression.expression, 'RouterModule', ROUTER)
  );
}
