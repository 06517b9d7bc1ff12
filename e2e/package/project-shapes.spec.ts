import { expect, test } from '@playwright/test';
import { CONFIG, newApp } from '../support/new-app';

const MAIN = '/src/main.ts';
const SHARED = '/src/app/shared.ts';
const ROUTES = '/src/app/app.routes.ts';
const IMPORTS = `import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { NgModule, importProvidersFrom, makeEnvironmentProviders, mergeApplicationConfig } from '@angular/core';
import { bootstrapApplication, platformBrowser } from '@angular/platform-browser';
import { RouterModule, provideRouter } from '@angular/router';
import { RouterModule } from '@angular/router';
`;
const LIST = "[{ provide: 'own', useValue: 1 }, provideHttpClient()]";
const withImports = (files: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      path.endsWith('.ts') ? IMPORTS + text : text,
    ]),
  );
const start = (config: string) =>
  `import { App } from './app/app';\nbootstrapApplication(App, ${config});`;
const IN_CONFIG = { [CONFIG]: `export const appConfig = { providers: ${LIST} };` };

/** Each with the file that must get `provideAuth`. */
const SHAPES: Record<string, [string, Record<string, string>]> = {
  'a list in a constant': [
    CONFIG,
    { [CONFIG]: `const providers = ${LIST};\nexport const appConfig = { providers: providers };` },
  ],
  'a shorthand field': [
    CONFIG,
    {
      [CONFIG]: `const providers = ${LIST} as const;\nexport const appConfig = { providers } satisfies object;`,
    },
  ],
  'a spread config': [
    SHARED,
    {
      [SHARED]: `export const shared = { providers: ${LIST} };`,
      [CONFIG]: "import { shared } from './shared';\nexport const appConfig = { ...shared };",
    },
  ],
  'a spread list': [
    CONFIG,
    {
      [SHARED]: `export default ${LIST};`,
      [CONFIG]:
        "import shared from './shared';\nexport const appConfig = { providers: [...shared] };",
    },
  ],
  'merged configs': [
    SHARED,
    {
      [SHARED]: `export const shared = { providers: ${LIST} };`,
      [CONFIG]:
        "import { shared } from './shared';\nexport const appConfig = mergeApplicationConfig(shared, { providers: [] });",
    },
  ],
  'a path alias and a barrel': [
    SHARED,
    {
      '/tsconfig.app.json':
        '{ "extends": "./tsconfig.json", "compilerOptions": { "paths": { "@app": ["./src/app/index.ts"] } } }',
      '/src/app/index.ts': "export { list as all } from './shared';",
      [SHARED]: `export const list = ${LIST};`,
      [CONFIG]: "import { all } from '@app';\nexport const appConfig = { providers: all };",
    },
  ],
  'a function that provides': [
    CONFIG,
    {
      [SHARED]: `export function provideCore() { return makeEnvironmentProviders(${LIST}); }`,
      [CONFIG]:
        "import { provideCore } from './shared';\nexport const appConfig = { providers: [provideCore()] };",
    },
  ],
  'a function that makes the config': [
    CONFIG,
    {
      [CONFIG]: `export const configFor = (url) => ({ providers: ${LIST} });`,
      [MAIN]: `import { configFor } from './app/app.config';\n${start("configFor('/')")}`,
    },
  ],
  'a module among the providers': [
    CONFIG,
    {
      [SHARED]: `@NgModule({ providers: ${LIST} })\nexport class Core {}`,
      [CONFIG]:
        "import { Core } from './shared';\nexport const appConfig = { providers: [importProvidersFrom(Core)] };",
    },
  ],
  'a root module without providers': [
    CONFIG,
    {
      [SHARED]: `@NgModule({})\nexport class Core { static forRoot() { return { ngModule: Core, providers: ${LIST} }; } }`,
      [CONFIG]:
        "import { Core } from './shared';\n@NgModule({ imports: [Core.forRoot()] })\nexport class Root {}",
      [MAIN]: "import { Root } from './app/app.config';\nplatformBrowser().bootstrapModule(Root);",
    },
  ],
  'a config in the main file': [MAIN, { [CONFIG]: '', [MAIN]: start(`{ providers: ${LIST} }`) }],
  'a lazy bootstrap file': [
    CONFIG,
    {
      ...IN_CONFIG,
      [MAIN]: "import('./bootstrap');",
      '/src/bootstrap.ts': `import { appConfig } from './app/app.config';\n${start('appConfig')}`,
    },
  ],
  'a lazy config': [
    CONFIG,
    {
      ...IN_CONFIG,
      [MAIN]: `async function main() {\nconst { appConfig } = await import('./app/app.config');\nbootstrapApplication(class {}, appConfig);\n}`,
    },
  ],
};

for (const [name, [home, files]] of Object.entries(SHAPES)) {
  test(`wires an app with ${name} once, and loses nothing`, async () => {
    const app = await newApp({}, withImports(files));
    await app.add({ login: false });
    const all = Object.values(app.files()).join();
    const counts = [
      "provide: 'own'",
      'provideAuth(',
      'provideHttpClient(withInterceptors([authInterceptor]))',
      'provideHttpClient(',
    ];
    expect(app.read(home)).toContain('provideAuth(');
    expect(counts.map((text) => all.split(text).length - 1)).toEqual([1, 1, 1, 1]);
    expect(app.read(home).split('providers:').length).toBeLessThanOrEqual(
      name === 'merged configs' ? 3 : 2,
    );
    const once = app.files();
    await app.add({ login: false });
    expect(app.files()).toEqual(once);
  });
}

const DECLINED: Record<string, [RegExp, Record<string, string>]> = {
  'a spread from a package': [
    /what `...base`/,
    {
      [CONFIG]:
        "import { base } from 'company';\nexport const appConfig = { providers: [], ...base };",
    },
  ],
  'a list that is computed': [
    /what `list.filter/,
    {
      [CONFIG]: `const list = ${LIST};\nexport const appConfig = { providers: list.filter(Boolean) };`,
    },
  ],
  'a list in a variable': [
    /what `providers`/,
    {
      [CONFIG]: `let providers = ${LIST};\nproviders = [];\nexport const appConfig = { providers };`,
    },
  ],
  'one of two configs': [
    /not sure what/,
    { [CONFIG]: 'export const appConfig = location.port ? { providers: [] } : { providers: [] };' },
  ],
  'two starts': [
    /started in 2 places/,
    { [MAIN]: `${start('{ providers: [] }')}\nbootstrapApplication(App, { providers: [] });` },
  ],
  'an HTTP client under a condition': [
    /which provideHttpClient/,
    {
      [CONFIG]:
        'export const appConfig = { providers: [location.port ? provideHttpClient() : []] };',
    },
  ],
  'a list that other apps share': [
    /other apps may share/,
    {
      '/libs/shared.ts': 'export const providers = [];',
      [CONFIG]:
        "import { providers } from '../../libs/shared';\nexport const appConfig = { providers };",
    },
  ],
  'a list whose type takes no more': [
    /the error TS2322/,
    { [CONFIG]: 'const providers: [] = [];\nexport const appConfig = { providers };' },
  ],
};

for (const [name, [reason, files]] of Object.entries(DECLINED)) {
  test(`declines an app with ${name}, and says what to paste where`, async () => {
    const app = await newApp({}, withImports(files));
    const before = app.files();
    await app.add();
    expect(app.files()).toEqual(before);
    expect(app.log()).toMatch(reason);
    expect(app.log()).toMatch(/src\/main.ts starts the app with[^]*provideAuth\(/);
  });
}

const LOGIN = "[{ path: 'login', component: class {} }]";
for (const [name, load, lazy] of [
  ['a named export', "import('./shared').then((m) => m.routes)", `export const routes = ${LOGIN};`],
  ['a default export', "import('./shared')", `export default ${LOGIN};`],
  [
    'a module',
    "import('./shared').then(({ Auth }) => Auth)",
    `@NgModule({ imports: [RouterModule.forChild(${LOGIN})] })\nclass Routing {}\n@NgModule({ imports: [Routing] })\nexport class Auth {}`,
  ],
]) {
  test(`writes loginUrl for a login route under a lazy parent, in ${name}`, async () => {
    const routes = `export const routes = [{ path: '', children: [{ path: 'auth', loadChildren: () => ${load} }] }];`;
    const app = await newApp({}, withImports({ [ROUTES]: routes, [SHARED]: lazy }));
    await app.add();
    expect([app.read(CONFIG), app.read(ROUTES)]).toEqual([
      expect.stringContaining("loginUrl: '/auth/login'"),
      expect.not.stringContaining('guestGuard'),
    ]);
  });
}

test("names the app's interceptors, guards and token keys", async () => {
  const app = await newApp(
    {},
    withImports({
      [SHARED]: `import { mockApi } from 'company';
export const environment = { interceptors: [mockApi] } as Environment;
export const onlyUsers: CanActivateFn = () => isLoggedIn();
export const hasDraft: CanActivateFn = () => draft();
const KEY = 'shop-token';
export class Tokens { key = KEY; read = () => [localStorage['refreshToken'], sessionStorage.getItem(this.key), localStorage.getItem('theme')]; }`,
      [CONFIG]:
        "import { environment } from './shared';\nexport const appConfig = { providers: [provideHttpClient(withInterceptors([...(environment.interceptors ?? [])]))] };",
    }),
  );
  await app.add({ login: false });
  expect(app.log().split('\n').slice(2)).toEqual([
    expect.stringContaining('pass through mockApi.'),
    expect.stringContaining('Replace the guard onlyUsers (/src/app/shared.ts)'),
    expect.stringContaining("withLegacySession(['shop-token', 'refreshToken'])"),
  ]);
});

for (const [keys, line] of [
  [['access_token', 'token_expires_at', 'refresh_token'], "(['access_token', 'refresh_token'])"],
  [['id_token', 'tokenType', 'accessToken', 'XSRF-TOKEN'], "(['accessToken'])"],
  [['refreshToken'], "(['refreshToken'], (refreshToken) => ({ refreshToken }))"],
  [['token', 'admin-token'], " the access token's key"],
] as const) {
  test(`advises withLegacySession${line} for ${keys}`, async () => {
    const app = await newApp(
      {},
      { [SHARED]: keys.map((key) => `localStorage.getItem('${key}');`).join('') },
    );
    await app.add();
    expect(app.log()).toContain(`withLegacySession${line}`);
  });
}

test("finds a guard behind a path alias, tells a login page's from it, and takes no helper for an interceptor", async () => {
  const app = await newApp(
    {},
    withImports({
      '/tsconfig.app.json':
        '{ "extends": "./tsconfig.json", "compilerOptions": { "paths": { "@shop/auth": ["./libs/auth.ts"] } } }',
      '/libs/auth.ts': `export const onlyUsers: CanActivateFn = () => isLoggedIn();
export const atTheDoor: CanActivateFn = () => !isLoggedIn();
export const errors: HttpInterceptorFn = (request, next) => handle401Error(request, next);
function handle401Error(request, next: HttpHandlerFn) { return next(request); }`,
      [ROUTES]:
        "import { atTheDoor } from '@shop/auth';\nexport const routes = [{ path: 'login', canActivate: [atTheDoor], component: class {} }];",
    }),
  );
  await app.add();
  expect(app.log().split('\n').slice(2, 6)).toEqual([
    expect.stringContaining('errors (/libs/auth.ts) handles a 401.'),
    expect.stringContaining('pass through errors.'),
    '- Replace the guard onlyUsers (/libs/auth.ts) with authGuard, roleGuard or userGuard.',
    '- Replace the guard atTheDoor (/libs/auth.ts) with guestGuard.',
  ]);
});

test("gives JHipster's other prefixes the token, and its public routes none", async () => {
  const app = await newApp();
  await app.add({ preset: 'jhipster' });
  expect(app.read(CONFIG)).toContain(
    "apiUrl: ['/api', '/management', '/services'], skipUrls: ['/api/activate', '/api/register'",
  );
});
