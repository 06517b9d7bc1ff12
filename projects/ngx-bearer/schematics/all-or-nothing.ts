import {
  type Rule,
  type SchematicContext,
  type Tree,
  callRule,
  chain,
} from '@angular-devkit/schematics';
import { checkResult } from './check-result';
import type { App } from './options';
import { Source } from './source';
import { tidyLists } from './tidy-lists';

/** Runs the steps on a copy of the app. Gives that copy, or throws and leaves the app as it is. */
export async function tryOnCopy(
  steps: Rule[],
  app: App,
  tree: Tree,
  context: SchematicContext,
): Promise<Tree> {
  const copy = tree.branch();
  const all = chain([...steps, tidyLists(Source.all(tree, app.sourceRoot))]);
  await new Promise<void>((complete, error) =>
    callRule(all, copy, context).subscribe({ complete, error }),
  );
  checkResult(app, tree, copy);
  return copy;
}
