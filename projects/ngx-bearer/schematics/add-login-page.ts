import { posix } from 'node:path';
import type { Rule, Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { LOGIN_PAGE } from './login-page';
import type { App } from './options';
import { Source, moduleOf } from './source';

const ROUTER = '@angular/router';

export function routesToLogin(source: Source): boolean {
  return source
    .find(ts.isPropertyAssignment)
    .some(
      ({ name, initializer }) =>
        name.getText() === 'path' &&
        ts.isStringLiteralLike(initializer) &&
        initializer.text === 'login',
    );
}

export function addLoginPage(app: App): Rule {
  return (tree, { logger }) => {
    const sources = Source.all(tree, app.sourceRoot);
    if (sources.some(routesToLogin)) return;

    const routers = sources.flatMap((source) =>
      [
        ...source.calls('provideRouter', ROUTER),
        ...source.calls('RouterModule', ROUTER, '.forRoot'),
      ].map((call) => ({ source, call })),
    );
    if (!routers.length) return logger.warn('The app has no router, so no login page was added.');
    const routes =
      routers.length === 1 && findArray(tree, routers[0].source, routers[0].call.arguments[0]);
    if (!routes) throw new Error("the app's routes are not one plain array (try --no-login)");

    const { source, array } = routes;
    const page = posix.join(posix.dirname(source.path), 'login/login.ts');
    if (tree.exists(page)) throw new Error(`${page} already exists (try --no-login)`);
    tree.create(page, LOGIN_PAGE);
    // First, so that no wildcard or guarded parent hides it.
    const guard = source.use('guestGuard', 'ngx-bearer');
    const route = `\n  {\n    path: 'login',\n    canActivate: [${guard}],\n    loadComponent: () => import('./login/login').then((m) => m.Login),\n  },`;
    source.insert(array.elements.pos, array.elements.length ? route : `${route}\n`);
    source.save();
  };
}

/** Follows an expression, through constants and relative imports, to an array literal. */
function findArray(
  tree: Tree,
  source: Source,
  node?: ts.Node,
): { source: Source; array: ts.ArrayLiteralExpression } | undefined {
  if (!node) return undefined;
  if (ts.isArrayLiteralExpression(node)) return { source, array: node };
  if (ts.isSatisfiesExpression(node) || ts.isAsExpression(node))
    return findArray(tree, source, node.expression);
  if (!ts.isIdentifier(node)) return undefined;

  const imported = source.find(ts.isImportSpecifier).find(({ name }) => name.text === node.text);
  const home = imported
    ? new Source(tree, `${posix.join(posix.dirname(source.path), moduleOf(imported))}.ts`)
    : source;
  const wanted = imported?.propertyName?.text ?? node.text;
  return findArray(
    tree,
    home,
    home.find(ts.isVariableDeclaration).find(({ name }) => name.getText() === wanted)?.initializer,
  );
}
