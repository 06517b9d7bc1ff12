import { type Rule, chain } from '@angular-devkit/schematics';
import { updateWorkspace } from '@schematics/angular/utility';
import { addFeature } from './add-feature';
import type { App, Options } from './options';
import type { Source } from './source';

const ASSET = { glob: 'refresh-worker.js', output: 'ngx-bearer' };

export function addRefreshWorker(app: App, options: Options): Rule {
  return () => {
    // The worker's calls would pass by the mock server.
    const hasMock = options.mock || app.hasMock;
    const settings = (source: Source): string =>
      hasMock ? `{ enabled: !${source.use('isDevMode', '@angular/core')}() }` : '';

    return chain([
      addFeature(app, 'withRefreshWorker', 'ngx-bearer', settings),
      updateWorkspace((workspace) => {
        const build = workspace.projects.get(app.name)?.targets.get('build');
        if (!build?.options) throw new Error('the app has no build options');
        // A configuration's list replaces the common one.
        const own = Object.values(build.configurations ?? {}).filter((each) => each?.['assets']);
        for (const each of [build.options, ...own]) {
          const assets = JSON.stringify(each?.['assets'] ?? []);
          if (!each || assets.includes(ASSET.glob)) continue;
          each['assets'] = [...JSON.parse(assets), { ...ASSET, input: app.packageFolder }];
        }
      }),
    ]);
  };
}
