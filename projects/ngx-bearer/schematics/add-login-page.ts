import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { rootRoutes } from './app-routes';
import type { App } from './options';
import { Project } from './project';
import { Source } from './source';

export function addLoginPage(app: App): Rule {
  return (tree, { logger }) => {
    if (app.loginRoute) return;
    const project = new Project(tree, app);
    const lists = rootRoutes(project);
    if (!lists.length) return logger.warn('The app has no router, so no login page was added.');
    const array = project.follow(lists[0]);
    if (lists.length > 1 || !ts.isArrayLiteralExpression(array))
      throw new Error("the app's routes are not one plain array (try --no-login)");

    const source = Source.of(tree, array);
    const page = posix.join(posix.dirname(source.path), 'login/login.ts');
    if (tree.exists(page)) throw new Error(`${page} already exists (try --no-login)`);
    tree.create(page, readFileSync(`${__dirname}/files/login.ts`));
    // First, so that no wildcard or guarded parent hides it.
    const guard = source.use('guestGuard', 'ngx-bearer');
    const route = `\n  {\n    path: 'login',\n    canActivate: [${guard}],\n    loadComponent: () => import('./login/login').then((m) => m.Login),\n  },`;
    source.insert(array.elements.pos, array.elements.length ? route : `${route}\n`);
    source.save();
  };
}
