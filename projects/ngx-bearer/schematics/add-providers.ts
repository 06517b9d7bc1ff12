import { type Rule, chain } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import ts from 'typescript';
import type { App, Options } from './options';
import { isCookiePreset } from './presets';
import { Source, quote } from './source';

const HTTP = '@angular/common/http';

/** The arguments of `provideAuth`. `use` imports a name, and returns what the file calls it. */
export function argumentsCode(
  app: App,
  { preset }: Options,
  use: (name: string, module: string) => string,
): string {
  // Two apps on one origin, such as localhost:4200, must not share a session.
  const config = `apiUrl: ${quote(app.apiUrl)}, storageKey: ${quote(app.name)}`;
  if (preset === 'standard') return `{ ${config} }`;
  const settings = preset === 'oauth2' ? "{ tokenUrl: '/oauth/token', clientId: 'web' }" : '';
  const contract = `${use(preset, 'ngx-bearer/contracts')}(${settings})`;
  return isCookiePreset(preset)
    ? `{ ${config} }, ${use('withCookieSession', 'ngx-bearer')}(${contract})`
    : `{ ${config}, contract: ${contract} }`;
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
      : addRootProvider(
          app.name,
          ({ code, external }) =>
            code`${external('provideAuth', 'ngx-bearer')}(${argumentsCode(app, options, external)})`,
        );
}

function addInterceptor(app: App): Rule {
  return (tree) => {
    const sources = Source.all(tree, app.sourceRoot);
    const hasOurs = (source: Source): boolean =>
      ['authInterceptor', 'AuthInterceptor'].some((name) => source.localName(name, 'ngx-bearer'));
    if (sources.some(hasOurs)) return;
    const withAuth = sources.find(providesAuth);
    if (!withAuth) throw new Error('the root providers are outside the source folder');
    const legacy = sources.some((source) => source.localName('HttpClientModule', HTTP));
    const root = fileWithHttpClient(sources, withAuth, legacy);
    const [call] = root.calls('provideHttpClient', HTTP);

    const interceptor = root.use('authInterceptor', 'ngx-bearer');
    const list = call && lastListIn(call, root);
    const feature = (): string => `${root.use('withInterceptors', HTTP)}([${interceptor}])`;
    if (list) {
      root.append(list.elements, interceptor);
    } else if (call) {
      root.append(call.arguments, feature());
    } else {
      const [auth] = root.calls('provideAuth', 'ngx-bearer');
      if (!ts.isArrayLiteralExpression(auth.parent))
        throw new Error('provideAuth() is not in a list of providers');
      // The new provider takes over from HttpClientModule, so it keeps what that module gave.
      const kept = legacy
        ? ['withInterceptorsFromDi', ...(app.angularMajor >= 22 ? ['withXhr'] : [])]
        : [];
      const features = [...kept.map((name) => `${root.use(name, HTTP)}()`), feature()];
      root.insert(auth.end, `, ${root.use('provideHttpClient', HTTP)}(${features.join(', ')})`);
    }
    root.save();
  };
}

/** The root providers' file, or a core module that has the app's only `provideHttpClient()`. */
function fileWithHttpClient(sources: Source[], root: Source, hasLegacyClient: boolean): Source {
  const count = (source: Source): number => source.calls('provideHttpClient', HTTP).length;
  const others = sources.filter((source) => source.localName('provideHttpClient', HTTP));
  if (count(root) === 1 || !others.length) return root;
  const [only] = others;
  // A route's providers serve that route alone.
  const isForRoutes = /\bRoutes?\b/.test(only.file.text);
  if (others.length === 1 && count(only) === 1 && !hasLegacyClient && !isForRoutes) return only;
  throw new Error(`it is not clear which provideHttpClient() in ${only.path} serves the app`);
}

/** The list of interceptors that runs last, if nothing after it may bring more. */
function lastListIn(
  call: ts.CallExpression,
  source: Source,
): ts.ArrayLiteralExpression | undefined {
  const harmless = [
    'withFetch',
    'withXhr',
    'withXsrfConfiguration',
    'withNoXsrfProtection',
  ].flatMap((name): ts.Node[] => source.calls(name, HTTP));
  const last = call.arguments.filter((feature) => !harmless.includes(feature)).at(-1);
  const list = source.calls('withInterceptors', HTTP).find((each) => each === last)?.arguments[0];
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}
