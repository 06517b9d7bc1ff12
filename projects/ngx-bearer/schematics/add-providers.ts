import { posix } from 'node:path';
import { type Rule, chain } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { App, Options } from './options';
import { isCookiePreset, presetOptions, urlOptions } from './presets';
import { Project } from './project';
import { RootProviders } from './root-providers';
import { Source, quote } from './source';

const HTTP = '@angular/common/http';

/** The arguments of `provideAuth`. `use` imports a name, and returns what the file calls it. */
export function argumentsCode(
  app: App,
  { preset, loginBy }: Options,
  use: (name: string, module: string) => string,
): string {
  // Two apps on one origin, such as localhost:4200, must not share a session.
  const fields = [urlOptions(preset, app.apiUrl), `storageKey: ${quote(app.name)}`];
  const { url = '/login' } = app.loginRoute ?? {};
  if (url !== '/login') fields.push(`loginUrl: ${quote(url)}`);
  const config = fields.join(', ');
  if (preset === 'standard') return `{ ${config} }`;
  if (preset === 'cookieMode')
    return `{ ${config}, storage: 'memory', contract: { withCredentials: true } }`;
  if (preset === 'cookieSession')
    return `{ ${config} }, ${use('withCookieSession', 'ngx-bearer')}()`;
  const contract = `${use(preset, 'ngx-bearer/contracts')}(${presetOptions(preset, loginBy)})`;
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
  return (tree) => {
    if (app.setUp) return;
    const { home, bootstrap } = new RootProviders(new Project(tree, app));
    const source = Source.of(tree, home ?? bootstrap);
    if (!source.path.startsWith(posix.join('/', app.sourceRoot, '/')))
      throw new Error(`the root providers are in ${source.path}, which other apps may share`);
    const use = (name: string, module: string): string => source.use(name, module);
    const provider = `${use('provideAuth', 'ngx-bearer')}(${argumentsCode(app, options, use)})`;

    if (!home) source.append(bootstrap.arguments, `{ providers: [${provider}] }`);
    else if (ts.isArrayLiteralExpression(home)) source.append(home.elements, provider);
    else source.append(home.properties, `providers: [${provider}]`);
    source.save();
  };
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
    const project = new Project(tree, app);
    const call = httpClientCall(project, sources);
    const root = call ? Source.of(tree, call) : withAuth;

    const interceptor = root.use('authInterceptor', 'ngx-bearer');
    const list = call && lastListIn(call, project);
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

/** The call that gives the whole app its `HttpClient`, if it has one. */
function httpClientCall(project: Project, sources: Source[]): ts.CallExpression | undefined {
  const root = new RootProviders(project);
  const [call, ...more] = root.callsOf('provideHttpClient', HTTP);
  if (call && !more.length && !root.conditional.has(call)) return call;

  // One that was not reached may be in code that can't be followed. A route's serves that route alone.
  const other = sources.find(
    (source) =>
      source.calls('provideHttpClient', HTTP).length && !/\bRoutes?\b/.test(source.file.text),
  );
  const file = call?.getSourceFile().fileName ?? other?.path;
  if (file) throw new Error(`it is not clear which provideHttpClient() in ${file} serves the app`);
  return undefined;
}

/** The list of interceptors that runs last, if nothing after it may bring more. */
function lastListIn(
  call: ts.CallExpression,
  project: Project,
): ts.ArrayLiteralExpression | undefined {
  const harmless = ['withFetch', 'withXhr', 'withXsrfConfiguration', 'withNoXsrfProtection'];
  const last = call.arguments
    .filter((feature) => !harmless.some((name) => project.isCallOf(feature, name, HTTP)))
    .at(-1);
  const list = last && project.isCallOf(last, 'withInterceptors', HTTP) && last.arguments[0];
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}
