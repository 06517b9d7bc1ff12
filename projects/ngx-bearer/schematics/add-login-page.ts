import { type Rule } from '@angular-devkit/schematics';
import type { App, Options } from './options';
import { addForms, addRoute, appFolder, createMissing, routeList } from './page-edits';
import { factsFor } from './page-facts';
import { loginFiles, partFiles } from './pages';

export function addLoginPage(app: App, options: Options): Rule {
  return (tree, { logger }) => {
    if (app.loginRoute) return undefined;
    const routes = routeList(tree, app);
    if (!routes) return logger.warn('The app has no router, so no login page was added.');

    const folder = appFolder(routes);
    const page = `${folder}/login/login.ts`;
    if (tree.exists(page)) throw new Error(`${page} already exists (try --no-login)`);
    const facts = factsFor(options, app);
    createMissing(tree, folder, { ...partFiles(facts), ...loginFiles(facts) });
    addRoute(tree, routes, (source) => [
      "path: 'login'",
      `canActivate: [${source.use('guestGuard', 'ngx-bearer')}]`,
      "loadComponent: () => import('./login/login').then((m) => m.Login)",
    ]);
    return addForms();
  };
}
