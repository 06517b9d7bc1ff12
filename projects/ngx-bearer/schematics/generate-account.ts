import { MergeStrategy, type Rule, SchematicsException } from '@angular-devkit/schematics';
import { addAccount } from './add-account';
import { tryOnCopy } from './all-or-nothing';
import { completeOptions } from './complete-options';
import { findApp } from './find-app';
import type { GivenOptions } from './options';

/** `ng generate ngx-bearer:account`. */
export function generateAccount(given: GivenOptions): Rule {
  return async (tree, context) => {
    const app = await findApp(tree, given);
    if (!app.setUp)
      throw new SchematicsException(
        'The app has no provideAuth() yet. Run ng add ngx-bearer --account.',
      );
    const todo: string[] = [];
    const step = addAccount(app, completeOptions(given, app), (line) => todo.push(line));
    const copy = await tryOnCopy([step], app, tree, context).catch(({ message }: Error) => {
      throw new SchematicsException(`Nothing was changed: ${message}.`);
    });
    tree.merge(copy, MergeStrategy.Overwrite);
    if (todo.length) context.logger.info(['Next steps:', ...todo].join('\n- '));
  };
}
