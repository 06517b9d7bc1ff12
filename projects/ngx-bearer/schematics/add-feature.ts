import type { Rule } from '@angular-devkit/schematics';
import type { App } from './options';
import { Source } from './source';

/** Adds a `with…()` call to the app's `provideAuth`, unless the app has it already. */
export function addFeature(
  app: App,
  name: string,
  module: string,
  argumentsIn: (source: Source) => string = () => '',
): Rule {
  return (tree) => {
    const sources = Source.all(tree, app.sourceRoot);
    if (sources.some((source) => source.localName(name, module))) return;
    for (const source of sources) {
      const [call] = source.calls('provideAuth', 'ngx-bearer');
      if (!call) continue;
      source.append(call.arguments, `${source.use(name, module)}(${argumentsIn(source)})`);
      return source.save();
    }
    throw new Error('provideAuth() is outside the source folder');
  };
}
