import { expect, test } from '@playwright/test';
import { format } from 'prettier';
import { CONFIG, newApp } from '../support/new-app';

const config = (providers: string, imports = '') => ({
  [CONFIG]: `import { provideHttpClient, withFetch, withInterceptors, withInterceptorsFromDi } from '@angular/common/http';
${imports}
export const appConfig = { providers: [${providers}] };`,
});

for (const [standalone, providers, routes] of [
  [true, CONFIG, '/src/app/app.routes.ts'],
  [false, '/src/app/app-module.ts', '/src/app/app-routing-module.ts'],
] as const) {
  test(`sets up ${standalone ? 'a standalone' : 'an NgModule'} app, and a second run changes nothing`, async () => {
    const app = await newApp({ standalone });
    await app.add({ mock: true });
    expect(app.read(providers)).toContain(
      "provideAuth({ apiUrl: '/api', storageKey: 'shop' }, withReloadOnUserChange(), withDevtools()), provideHttpClient(withInterceptors([authInterceptor]))",
    );
    expect(app.read(providers)).toContain(
      "import { provideHttpClient, withInterceptors } from '@angular/common/http';",
    );
    expect(app.read(routes)).toContain("path: 'login', canActivate: [guestGuard]");
    expect(app.read('/src/main.ts')).toContain('startMockApi().then(');
    const { configurations } = JSON.parse(app.read('/angular.json')).projects.shop.architect.build;
    expect(configurations.development.assets.map(({ input }) => input)).toEqual([
      'public',
      'node_modules/msw/lib',
      'node_modules/ngx-bearer',
    ]);
    expect(JSON.stringify(configurations.production)).not.toContain('mock');

    const once = app.files();
    await app.add({ mock: true });
    expect([app.files(), app.log()]).toEqual([
      once,
      expect.not.stringContaining('Nothing was changed'),
    ]);
  });
}

for (const [before, after, imports] of [
  ['provideHttpClient()', 'provideHttpClient(withInterceptors([authInterceptor]))'],
  [
    'provideHttpClient(withFetch(),)',
    'provideHttpClient(withFetch(), withInterceptors([authInterceptor]))',
  ],
  [
    'provideHttpClient(withInterceptors([tenant, log]))',
    'provideHttpClient(withInterceptors([tenant, log, authInterceptor]))',
  ],
  [
    'provideHttpClient(withInterceptors([log]), withInterceptorsFromDi())',
    'withInterceptors([log]), withInterceptorsFromDi(), withInterceptors([authInterceptor]))',
  ],
  [
    'provideHttpClient(withInterceptorsFromDi(), withInterceptors([log]), withFetch())',
    'withInterceptors([log, authInterceptor]), withFetch())',
  ],
  [
    'provideHttpClient(withInterceptors([log]), ...more)',
    '...more, withInterceptors([authInterceptor]))',
  ],
  [
    'provideHttpClient(withInterceptors(all))',
    'provideHttpClient(withInterceptors(all), withInterceptors([authInterceptor]))',
  ],
  [
    'provideHttpClient(withInterceptors([authInterceptor]))',
    'withInterceptors([authInterceptor, bearerAuthInterceptor])',
    "import { authInterceptor } from './own';",
  ],
]) {
  test(`merges with ${before}`, async () => {
    const app = await newApp({}, config(before, imports));
    await app.add();
    expect(app.read(CONFIG)).toContain(after);
    expect(app.read(CONFIG).match(/provideHttpClient\(/g).length).toBe(1);
  });
}

test('keeps the class-based interceptors of HttpClientModule', async () => {
  const app = await newApp(
    {},
    { '/src/app/core.ts': "import { HttpClientModule } from '@angular/common/http';" },
  );
  await app.add();
  expect(app.read(CONFIG)).toContain(
    'provideHttpClient(withInterceptorsFromDi(), withInterceptors([authInterceptor]))',
  );
});

test("joins the app's only HTTP client in a core module", async () => {
  const core = `import { provideHttpClient, withInterceptorsFromDi } from '@angular/common/http';
export const coreProviders = [provideHttpClient(withInterceptorsFromDi())];`;
  const app = await newApp(
    {},
    {
      '/src/app/core.ts': core,
      [CONFIG]:
        "import { coreProviders } from './core';\nexport const appConfig = { providers: [coreProviders] };",
    },
  );
  await app.add();
  expect(app.read('/src/app/core.ts')).toContain(
    'withInterceptorsFromDi(), withInterceptors([authInterceptor]))',
  );
  expect(app.read(CONFIG)).not.toContain('provideHttpClient');
});

test('takes a URL and a preset, and leaves out the page and the devtools', async () => {
  const app = await newApp();
  await app.add({
    apiUrl: "https://api.test/it's",
    preset: 'simpleJwt',
    login: false,
    devtools: false,
    reload: false,
  });
  expect(app.read(CONFIG)).toContain(
    "provideAuth({ apiUrl: 'https://api.test/it\\'s', storageKey: 'shop', contract: simpleJwt() })",
  );
  expect(Object.keys(app.files()).join()).not.toContain('login');
});

for (const [name, files] of Object.entries({
  'two HTTP clients': config('flag ? provideHttpClient() : provideHttpClient(withFetch())'),
  'an HTTP client in another file': {
    '/src/app/core.ts':
      "import { provideHttpClient } from '@angular/common/http';\nregister(provideHttpClient());",
  },
  'computed routes': { '/src/app/app.routes.ts': 'export const routes = makeRoutes();' },
  'a login file of its own': { '/src/app/login/login.ts': '// mine' },
  'a computed config': {
    '/src/main.ts':
      "import { bootstrapApplication } from '@angular/platform-browser';\nbootstrapApplication(App, load());",
  },
})) {
  test(`changes nothing in an app with ${name}, and prints the lines`, async () => {
    const app = await newApp({}, files);
    const before = app.files();
    await app.add({ mock: true });
    expect(app.files()).toEqual(before);
    expect(app.log()).toMatch(
      /Nothing was changed[^]*provideAuth\({ apiUrl: '\/api', storageKey: 'shop' }, withReloadOnUserChange\(\), withDevtools\(\)\)/,
    );
  });
}

for (const [mock, feature] of [
  [false, 'withRefreshWorker()'],
  [true, 'withRefreshWorker({ enabled: !isDevMode() })'],
] as const) {
  test(`adds ${feature} and its script to an app that is set up, once`, async () => {
    const app = await newApp();
    await app.add({ mock });
    for (let run = 0; run < 2; run++) await app.add({ refreshWorker: true });
    expect(app.read(CONFIG).split(feature).length).toBe(2);
    const { options, configurations } = JSON.parse(app.read('/angular.json')).projects.shop
      .architect.build;
    for (const { assets } of mock ? [options, configurations.development] : [options]) {
      expect(assets.filter(({ glob }) => glob === 'refresh-worker.js')).toEqual([
        { glob: 'refresh-worker.js', input: 'node_modules/ngx-bearer', output: 'ngx-bearer' },
      ]);
    }
  });
}

test('finds the scripts of a package that was installed from git', async () => {
  const folder = 'node_modules/ngx-bearer/dist/ngx-bearer';
  const app = await newApp({}, { [`/${folder}/mock-worker.js`]: '' });
  await app.add({ mock: true, refreshWorker: true });
  const inputs = app.read('/angular.json').match(/node_modules\/ngx-bearer[^"]*/g);
  expect(new Set(inputs)).toEqual(new Set([folder]));
});

for (const preset of ['djangoAllauth', 'aspNetIdentityCookie', 'laravelSanctum', 'springSession']) {
  test(`sets up a cookie session for ${preset}`, async () => {
    const app = await newApp();
    await app.add({ preset });
    expect(app.read(CONFIG)).toContain(
      `provideAuth({ apiUrl: '/', storageKey: 'shop' }, withCookieSession(${preset}()), withReloadOnUserChange(), withDevtools())`,
    );
    expect(app.read(CONFIG)).toContain(`import { ${preset} } from 'ngx-bearer/contracts';`);
  });
}

const formatted = (code: string) =>
  format(code, { parser: 'typescript', singleQuote: true, printWidth: 100 });

const GROWN_APP = {
  [CONFIG]: `import { HTTP_INTERCEPTORS, provideHttpClient, withInterceptors } from '@angular/common/http';
import { provideRouter } from '@angular/router';
import { routes } from './app.routes';
import { JwtInterceptor, apiInterceptor, showErrors, tokenInterceptor } from './interceptors';

export const appConfig = {
  providers: [
    provideRouter(routes),
    // The order matters.
    provideHttpClient(withInterceptors([apiInterceptor, tokenInterceptor, showErrors])),
    { provide: HTTP_INTERCEPTORS, useClass: JwtInterceptor, multi: true },
    provideTranslations({
      language: 'en',
    }),
  ],
};
`,
  '/src/app/app.routes.ts': "export const routes = [{ path: 'login', component: SignIn }];",
  '/src/app/interceptors.ts': `export const apiInterceptor: HttpInterceptorFn = (request, next) => next(prefixed(request));
export function showErrors(request, next) { return next(request).pipe(toast); }
export const tokenInterceptor = (request, next) => next(request.clone({ setHeaders: { Authorization: token } }));
export class JwtInterceptor implements HttpInterceptor { scheme = 'Bearer'; }
export const notAnInterceptor = 'Bearer';`,
};

for (const [name, options, files, path] of [
  ['a new app', {}, {}, CONFIG],
  ['an NgModule app', { standalone: false }, {}, '/src/app/app-module.ts'],
  ['a grown app', {}, GROWN_APP, CONFIG],
] as const) {
  for (const preset of ['standard', 'oauth2', 'aspNetIdentityCookie']) {
    test(`leaves ${name} formatted, with the ${preset} preset`, async () => {
      const own = (await newApp(options, files)).files()[path];
      const app = await newApp(options, { ...files, [path]: await formatted(own) });
      await app.add({ preset });
      expect(app.files()[path]).toContain('provideAuth(');
      expect(app.files()[path]).toBe(await formatted(app.files()[path]));
    });
  }
}

test('names what a grown app has to do next', async () => {
  const app = await newApp({}, GROWN_APP);
  await app.add();
  expect(app.log().split('\n')).toEqual([
    expect.stringContaining('withReloadOnUserChange() is on'),
    'Next steps:',
    expect.stringContaining('Delete tokenInterceptor (/src/app/interceptors.ts)'),
    expect.stringContaining('Delete JwtInterceptor (/src/app/interceptors.ts)'),
    expect.stringMatching(/through apiInterceptor, showErrors\. .*skipInterceptors: true/),
    expect.stringContaining('No login page was added, since /src/app/app.routes.ts has'),
  ]);
});

test('has no next steps for a new app, on a second run either', async () => {
  const app = await newApp();
  for (let run = 0; run < 2; run++) await app.add();
  expect(app.log()).toMatch(/^withReloadOnUserChange\(\) is on.*$/);
});

test('explains bad options', async () => {
  const app = await newApp();
  await expect(app.add({ apiUrl: 'localhost:3000' })).rejects.toThrow('must look like');
  await expect(app.add({ project: 'other' })).rejects.toThrow('--project: shop');
  await expect(app.add({ mock: true, preset: 'ruoyi' })).rejects.toThrow('standard contract');
  await expect(app.add({ refreshWorker: true, preset: 'djangoAllauth' })).rejects.toThrow(
    'no token to refresh',
  );
});

for (const [options, given, isOn, line] of [
  [undefined, {}, true, /is on: .* --no-reload/],
  [undefined, { reload: false }, false, /^(?![^]*withReload)/],
  ["{ apiUrl: '/api', storage: 'memory' }", {}, false, /left off: with storage: 'memory'/],
  ["{ apiUrl: '/api', storage: 'memory', contract: { withCredentials: true } }", {}, true, /is on/],
] as const) {
  test(`turns the reload ${isOn ? 'on' : 'off'} for ${options ?? 'a new app'} and ${JSON.stringify(given)}`, async () => {
    const own = config(
      `provideAuth(${options}), provideHttpClient()`,
      "import { provideAuth } from 'ngx-bearer';",
    );
    const app = await newApp({}, options ? own : {});
    await app.add(options ? { reload: true } : given);
    expect(app.read(CONFIG).includes('withReloadOnUserChange()')).toBe(isOn);
    expect(app.log()).toMatch(line);
  });
}

test('writes a proxy for a cookie session, once', async () => {
  const app = await newApp();
  await app.add({ preset: 'laravelSanctum' });
  expect(app.read('/angular.json')).toContain('"proxyConfig": "proxy.conf.mjs"');
  const once = app.files();
  await app.add({ preset: 'laravelSanctum' });
  expect([app.files(), app.log().match(/proxy.conf.mjs/g)!.length]).toEqual([once, 1]);
});

for (const file of ['/proxy.conf.mjs', '/src/proxy.conf.json']) {
  test(`leaves ${file} as it is, and says what it needs`, async () => {
    const app = await newApp({}, { [file]: '{}' });
    await app.add({ preset: 'springSession' });
    expect(Object.entries(app.files()).filter(([path]) => path.includes('proxy'))).toEqual([
      [file, '{}'],
    ]);
    expect(app.log()).toMatch(/was left as it is. It must pass on \/api, \/auth\/me, \/login/);
  });
}

for (const standalone of [true, false]) {
  for (const preset of ['laravelSanctum', 'standard']) {
    test(`renders for the user ${preset === 'standard' ? 'not ' : ''}with ${preset}, in ${standalone ? 'a standalone' : 'an NgModule'} app`, async () => {
      const app = await newApp({ ssr: true, standalone });
      for (let run = 0; run < 2; run++) await app.add({ preset });
      const all = Object.values(app.files()).join();
      const counts = [
        "provideServerAuth({ apiOrigin: 'http://127.0.0.1:8000' })",
        'withFetch()',
        'provideAuth(',
      ].map((text) => all.split(text).length - 1);
      expect(counts).toEqual(preset === 'standard' ? [0, 0, 1] : [1, 1, 1]);
    });
  }
}

test('adds only what is asked for to an app that is set up', async () => {
  const app = await newApp();
  await app.add({ reload: false, login: false, devtools: false });
  await app.add({ refreshWorker: true });
  expect(app.read(CONFIG)).toContain("storageKey: 'shop' }, withRefreshWorker())");
  expect(Object.keys(app.files()).join()).not.toContain('login');
  await app.add({ login: true });
  expect(Object.keys(app.files()).join()).toContain('login/login.ts');
});

test('refuses what does not fit the set-up that the app has', async () => {
  const app = await newApp();
  await app.add({ preset: 'djangoAllauth' });
  await expect(app.add({ refreshWorker: true })).rejects.toThrow('no token to refresh');
  await expect(app.add({ mock: true })).rejects.toThrow('standard contract');
});

test('takes nothing of another preset on a second run, and all of it once its lines are pasted', async () => {
  const app = await newApp();
  await app.add({ reload: false, devtools: false });
  const before = app.files();
  await app.add({ preset: 'laravelSanctum', apiUrl: '/' });
  expect(app.files()).toEqual(before);

  const imports = app
    .log()
    .match(/import .*;/g)!
    .join('\n');
  const [call] = /provideAuth\({.*\)(?=,)/.exec(app.log())!;
  app.edit(CONFIG, (text) => imports + text.replace(/provideAuth\(.*?\)/s, call));
  await app.add({ preset: 'laravelSanctum', apiUrl: '/' });
  expect(Object.keys(app.files())).toContain('/proxy.conf.mjs');
});

for (const [preset, written, served] of [
  [
    'cookieSession',
    "storageKey: 'shop' }, withCookieSession(), withReload",
    'cookieSessionDialect()',
  ],
  [
    'cookieMode',
    "storage: 'memory', contract: { withCredentials: true } }, withReload",
    "mode: 'cookie'",
  ],
]) {
  test(`sets up --preset ${preset} with its mock, and a second run changes nothing`, async () => {
    const app = await newApp();
    await app.add({ preset, mock: true });
    expect(app.read(CONFIG)).toContain(written);
    expect(app.read('/src/mocks/mock-api.development.ts')).toContain(served);
    const once = app.files();
    await app.add({ preset, mock: true });
    expect(app.files()).toEqual(once);
    expect(app.log()).not.toContain('Nothing was changed');
  });
}

test("writes plain paths into the proxy of webpack's builder", async () => {
  const app = await newApp();
  app.edit('/angular.json', (text) =>
    text.replace('@angular/build:application', '@angular-devkit/build-angular:browser'),
  );
  await app.add({ preset: 'djangoAllauth' });
  expect(Object.keys(await app.proxy())).toEqual(['/api', '/_allauth', '/accounts']);
});
