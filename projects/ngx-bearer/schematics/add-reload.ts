import type { Rule } from '@angular-devkit/schematics';
import ts from 'typescript';
import { addFeature } from './add-feature';
import type { App } from './options';
import { Source } from './source';

const NAME = 'withReloadOnUserChange';

/**
 * Turns the reload on, unless it might sign the next user out.
 *
 * @param say - Gets one line on what was done, if anything was to do.
 */
export function addReload(app: App, say: (line: string) => void): Rule {
  return (tree) => {
    const sources = Source.all(tree, app.sourceRoot);
    if (sources.some((source) => source.localName(NAME, 'ngx-bearer'))) return;
    if (sources.some(mayEndWithPage)) {
      say(
        `${NAME}() was left off: with storage: 'memory' and no cookie, it would sign the next user out.`,
      );
      return;
    }
    say(
      `${NAME}() is on: the page is loaded anew when its user changes. --no-reload leaves it off.`,
    );
    return addFeature(app, NAME, 'ngx-bearer');
  };
}

/** Whether a file sets `storage: 'memory'`, and shows no cookie beside it. */
function mayEndWithPage(source: Source): boolean {
  const has = (name: string, value: RegExp): boolean =>
    source
      .find(ts.isPropertyAssignment)
      .some(
        (field) =>
          field.name.getText().replace(/['"]/g, '') === name &&
          value.test(field.initializer.getText()),
      );
  const hasCookie =
    has('withCredentials', /^true$/) || !!source.localName('withCookieSession', 'ngx-bearer');
  return has('storage', /memory/) && !hasCookie;
}
