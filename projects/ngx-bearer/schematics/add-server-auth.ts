import type { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { App, Options } from './options';
import { COOKIE_BACKENDS } from './presets';
import { Project } from './project';
import { RootProviders } from './root-providers';
import { Source } from './source';

const HTTP = '@angular/common/http';

/**
 * Lets an app that renders on the server do so for a cookie session's user.
 *
 * @param todo - Gets what is left to do.
 */
export function addServerAuth(app: App, { preset }: Options, todo: (line: string) => void): Rule {
  return (tree) => {
    const backend = COOKIE_BACKENDS[preset];
    const sources = Source.all(tree, app.sourceRoot);
    if (!backend || sources.some((source) => source.localName('provideServerAuth', 'ngx-bearer')))
      return;
    const [rendering] = sources.flatMap((source) =>
      source.calls('provideServerRendering', '@angular/ssr'),
    );
    if (!rendering) return;
    if (!ts.isArrayLiteralExpression(rendering.parent))
      throw new Error('provideServerRendering() is not in a list of providers');

    const server = Source.of(tree, rendering);
    const options = /^https?:/.test(app.apiUrl)
      ? ''
      : `{ apiOrigin: 'http://127.0.0.1:${backend.port}' }`;
    server.append(
      rendering.parent.elements,
      `${server.use('provideServerAuth', 'ngx-bearer')}(${options})`,
    );
    server.save();
    todo(
      `Check provideServerAuth() in ${server.path}, and give guarded routes RenderMode.Server. See node_modules/ngx-bearer/docs/server-rendering.md.`,
    );

    // From Angular 22, fetch is the default.
    const project = new Project(tree, app);
    const [client] = new RootProviders(project).callsOf('provideHttpClient', HTTP);
    if (
      app.angularMajor >= 22 ||
      !client ||
      client.arguments.some((each) => project.isCallOf(each, 'withFetch', HTTP))
    )
      return;
    const source = Source.of(tree, client);
    source.append(client.arguments, `${source.use('withFetch', HTTP)}()`);
    source.save();
  };
}
