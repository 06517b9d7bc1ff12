import { posix } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { updateWorkspace } from '@schematics/angular/utility';
import type { App, Options } from './options';
import { COOKIE_BACKENDS } from './presets';
import { quote } from './source';

/** Vite takes a plain key for any path that starts with it, and webpack takes no pattern. */
const keyCode = ({ usesWebpack }: App): string => (usesWebpack ? 'path' : '`^${path}([/?]|$)`');

const proxyCode = (
  app: App,
  port: number,
  paths: string[],
): string => `// Puts the backend on the app's origin while \`ng serve\` runs.
const target = 'http://127.0.0.1:${port}';
const paths = [${paths.map(quote).join(', ')}];

// At these paths, a page is the app's and a call is the backend's.
const pages = ['/login', '/logout', '/register'];

function bypass({ method, url, headers }) {
  const wantsPage = method === 'GET' && headers.accept?.includes('text/html');
  return wantsPage && pages.includes(url.split('?')[0]) ? url : undefined;
}

export default Object.fromEntries(paths.map((path) => [${keyCode(app)}, { target, bypass }]));
`;

/**
 * Gives a cookie session one origin in development, unless the app has a proxy.
 *
 * @param todo - Gets what is left to do.
 */
export function addProxy(app: App, { preset, mock }: Options, todo: (line: string) => void): Rule {
  return (tree) => {
    const backend = COOKIE_BACKENDS[preset];
    if (!backend || mock || !/^\/(?!\/)/.test(app.apiUrl)) return tree;
    const file = posix.join(app.root, 'proxy.conf.mjs');
    const paths = app.apiUrl === '/' ? backend.paths : [app.apiUrl.replace(/\/+$/, '')];

    return updateWorkspace((workspace) => {
      const serve = workspace.projects.get(app.name)?.targets.get('serve');
      if (!serve) return;
      const inUse = [serve.options, ...Object.values(serve.configurations ?? {})].map(
        (options) => options?.['proxyConfig'],
      );
      const lying = [app.root, app.sourceRoot].flatMap((folder) =>
        tree
          .getDir(folder)
          .subfiles.filter((name) => /^proxy\b.*\.([cm]?js|json)$/.test(name))
          .map((name) => posix.join(folder, name)),
      );
      const own = [...inUse, ...lying].find(Boolean);
      if (own) {
        if (!tree.read(`${own}`)?.includes('bypass'))
          todo(
            `${own} was left as it is. It must pass on ${paths.join(', ')}. See node_modules/ngx-bearer/docs/cookie-sessions.md.`,
          );
        return;
      }
      tree.create(file, proxyCode(app, backend.port, paths));
      serve.options = { ...serve.options, proxyConfig: file };
      todo(`${file} expects your backend on port ${backend.port}. Check its port and paths.`);
    });
  };
}
