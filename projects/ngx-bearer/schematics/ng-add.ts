import { MergeStrategy, type Rule, type Tree, noop } from '@angular-devkit/schematics';
import { addAccount } from './add-account';
import { addFeature } from './add-feature';
import { addLoginPage } from './add-login-page';
import { addMock } from './add-mock';
import { addProviders, argumentsCode } from './add-providers';
import { addProxy } from './add-proxy';
import { addRefreshWorker } from './add-refresh-worker';
import { addReload } from './add-reload';
import { addServerAuth } from './add-server-auth';
import { tryOnCopy } from './all-or-nothing';
import { completeOptions, conflictOf } from './complete-options';
import { findApp } from './find-app';
import { nextSteps } from './next-steps';
import type { App, GivenOptions, Options } from './options';
import { PRESET_NOTES } from './presets';

/** Works on a copy of the app, which takes its place only if every step succeeds. */
export function ngAdd(given: GivenOptions): Rule {
  return async (tree, context) => {
    const app = await findApp(tree, given);
    const options = completeOptions(given, app);
    const conflict = conflictOf(given, app);
    if (conflict) return context.logger.warn(toChange(app, options, conflict));

    const said: string[] = [];
    const left: string[] = [];
    const hasPreset = !!given.preset;
    const steps = [
      addProviders(app, options),
      options.reload ? addReload(app, (line) => said.push(line)) : noop(),
      options.devtools ? addFeature(app, 'withDevtools', 'ngx-bearer/devtools') : noop(),
      options.login ? addLoginPage(app, { ...options, account: false, passkeys: false }) : noop(),
      options.account ? addAccount(app, options, (line) => left.push(line)) : noop(),
      options.refreshWorker ? addRefreshWorker(app, options) : noop(),
      options.mock ? addMock(app, options) : noop(),
      hasPreset ? addProxy(app, options, (line) => left.push(line)) : noop(),
      hasPreset ? addServerAuth(app, options, (line) => left.push(line)) : noop(),
    ];

    let copy: Tree;
    try {
      copy = await tryOnCopy(steps, app, tree, context);
    } catch (error) {
      return context.logger.warn(byHand(app, options, (error as Error).message));
    }
    const todo = [
      (hasPreset && PRESET_NOTES[options.preset]) || [],
      left,
      nextSteps(tree, app, options),
    ].flat();
    tree.merge(copy, MergeStrategy.Overwrite);
    for (const line of said) context.logger.info(line);
    if (todo.length) context.logger.info(['Next steps:', ...todo].join('\n- '));
  };
}

/** Collects the imports of some code that is printed. */
function printedImports(): { imports: string[]; use(name: string, module: string): string } {
  const imports: string[] = [];
  const use = (name: string, module: string): string => {
    imports.push(`\n  import { ${name} } from '${module}';`);
    return name;
  };
  return { imports, use };
}

function toChange(app: App, options: Options, conflict: string): string {
  const { imports, use } = printedImports();
  const given = argumentsCode(app, options, use);
  return `Nothing was changed: the app has a provideAuth(), which does not fit ${conflict}.
Let that call start as below, and keep its other features. Then run this command again.
${imports.join('')}

  provideAuth(${given}),
`;
}

function byHand(app: App, options: Options, reason: string): string {
  if (app.setUp) return `Nothing was changed: ${reason}.`;
  const { imports, use } = printedImports();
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
