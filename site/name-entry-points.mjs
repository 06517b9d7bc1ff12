// A TypeDoc plugin, which names each module as an app imports it.
import { Converter } from 'typedoc';

export function load(app) {
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const entryPoint of project.children)
      entryPoint.name = `ngx-bearer/${entryPoint.name}`.replace(/\/src\/public-api$/, '');
  });
}
