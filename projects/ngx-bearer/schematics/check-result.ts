import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { App } from './options';
import { Project } from './project';
import { RootProviders } from './root-providers';

/** "Cannot find module". A package that has just been added is installed afterwards. */
const MISSING_PACKAGE = /^2307 .*'[^.]/;

/** Throws unless the changed app has no new error, provides the library once, and has lost no provider. */
export function checkResult(app: App, before: Tree, after: Tree): void {
  const changed = [...new Set(after.actions.map(({ path }): string => path))].filter(
    (path) =>
      path.endsWith('.ts') && before.exists(path) && before.readText(path) !== after.readText(path),
  );
  if (!changed.length) return;
  const [was, is] = [before, after].map((tree) => new Project(tree, app, changed));

  for (const path of changed) {
    const error = firstMissing(errorsIn(is, path), errorsIn(was, path));
    if (error) throw new Error(`the change would give ${path} the error TS${error}`);
  }
  const [old, now] = [was, is].map((project) => new RootProviders(project));
  const lost = firstMissing(old.entries.map(nameOf), now.entries.map(nameOf));
  if (lost) throw new Error(`the change would lose the provider ${lost}`);
  const count = now.callsOf('provideAuth', 'ngx-bearer').length;
  if (count !== 1) throw new Error(`the root providers would call provideAuth() ${count} times`);
}

function errorsIn({ program }: Project, path: string): string[] {
  const file = program.getSourceFile(path);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    .map(
      ({ code, messageText }) =>
        `${code} ${typeof messageText === 'string' ? messageText : messageText.messageText}`,
    )
    .filter((text) => !MISSING_PACKAGE.test(text));
}

/** A call is known by its function, since `ng add` adds arguments to some. */
function nameOf(entry: ts.Node): string {
  return (ts.isCallExpression(entry) ? entry.expression : entry).getText().replace(/[\s,]+/g, '');
}

/** The first item that the other list does not have as often. */
function firstMissing(items: string[], others: string[]): string | undefined {
  const count = (list: string[], item: string): number =>
    list.filter((each) => each === item).length;
  return items.find((item) => count(items, item) > count(others, item));
}
