import { type Rule, chain } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import ts from 'typescript';
import type { App, Options } from './options';
import { Source, quote } from './source';

const HTTP = '@angular/common/http';

/** The argument of `provideAuth`. `preset` is what the file calls the preset's function. */
export function configCode(options: Options, preset = options.preset): string {
  const settings =
    options.preset === 'oauth2' ? "{ tokenUrl: '/oauth/token', clientId: 'web' }" : '';
  const contract = options.preset === 'standard' ? '' : `, contract: ${preset}(${settings})`;
  return `{ apiUrl: ${quote(options.apiUrl)}${contract} }`;
}

export function addProviders(app: App, options: Options): Rule {
  return chain([addProvideAuth(app, options), addInterceptor(app)]);
}

const providesAuth = (source: Source): boolean =>
  source.calls('provideAuth', 'ngx-bearer').length > 0;

function addProvideAuth(app: App, options: Options): Rule {
  return (tree) =>
    Source.all(tree, app.sourceRoot).some(providesAuth)
      ? tree
      : addRootProvider(app.name, ({ code, external }) => {
          const preset =
            options.preset === 'standard' ? '' : external(options.preset, 'ngx-bearer/contracts');
          return code`${external('provideAuth', 'ngx-bearer')}(${configCode(options, preset)})`;
        });
}

function addInterceptor(app: App): Rule {
  return (tree) => {
    const sources = Source.all(tree, app.sourceRoot);
    if (sources.some((source) => source.localName('authInterceptor', 'ngx-bearer'))) return;
    const root = sources.find(providesAuth);
    if (!root) throw new Error('the root providers are outside the source folder');

    const [call, ...more] = root.calls('provideHttpClient', HTTP);
    const elsewhere =
      !call && sources.find((source) => source.localName('provideHttpClient', HTTP));
    if (more.length || elsewhere) {
      throw new Error(
        `it is not clear which provideHttpClient() in ${(elsewhere || root).path} serves the app`,
      );
    }

    const interceptor = root.use('authInterceptor', 'ngx-bearer');
    const list = root
      .calls('withInterceptors', HTTP)
      .filter(({ parent }) => parent === call)
      .at(-1)?.arguments[0];
    const feature = (): string => `${root.use('withInterceptors', HTTP)}([${interceptor}])`;
    if (list && ts.isArrayLiteralExpression(list)) {
      root.append(list.elements, interceptor);
    } else if (call) {
      root.append(call.arguments, feature());
    } else {
      const [auth] = root.calls('provideAuth', 'ngx-bearer');
      if (!ts.isArrayLiteralExpression(auth.parent))
        throw new Error('provideAuth() is not in a list of providers');
      // The new provider takes over from HttpClientModule, so it keeps what that module gave.
      const legacy = sources.some((source) => source.localName('HttpClientModule', HTTP));
      const kept = legacy
        ? ['withInterceptorsFromDi', ...(app.angularMajor >= 22 ? ['withXhr'] : [])]
        : [];
      const features = [...kept.map((name) => `${root.use(name, HTTP)}()`), feature()];
      root.insert(
        auth.end,
        `,\n    ${root.use('provideHttpClient', HTTP)}(${features.join(', ')})`,
      );
    }
    root.save();
  };
}
