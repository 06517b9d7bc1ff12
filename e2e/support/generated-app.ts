import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request as forward } from 'node:http';
import { dirname, resolve } from 'node:path';
import sirv from 'sirv';
import { newApp } from './new-app';
import type { Servers } from './servers';

export type NewApp = Awaited<ReturnType<typeof newApp>>;

/** An app that the schematics have written, built for development on this checkout's packages. */
export class GeneratedApp {
  private constructor(
    readonly folder: string,
    private readonly proxy: Record<string, { bypass?(request): string | undefined }>,
  ) {}

  /** Gives a function that builds the app on its first call. Its tests must share one worker. */
  static lazy(
    name: string,
    make: (app: NewApp) => Promise<void>,
    ...given: Parameters<typeof newApp>
  ) {
    let built: Promise<GeneratedApp>;
    return () => (built ??= GeneratedApp.build(name, make, given));
  }

  private static async build(name: string, make, given) {
    const app = await newApp(...given);
    await make(app);
    if (app.log().includes('Nothing was changed')) throw new Error(app.log());
    const folder = resolve('tmp/generated', name);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(`${folder}/node_modules`, { recursive: true });
    for (const [path, text] of Object.entries<string>(app.files())) {
      mkdirSync(dirname(folder + path), { recursive: true });
      writeFileSync(folder + path, text);
    }
    symlinkSync(resolve('dist/ngx-bearer'), `${folder}/node_modules/ngx-bearer`);
    symlinkSync(resolve('node_modules/msw'), `${folder}/node_modules/msw`);
    const build = ['build', '--configuration', 'development', '--source-map=false'];
    execFileSync(resolve('node_modules/.bin/ng'), build, {
      cwd: folder,
      encoding: 'utf8',
      stdio: 'pipe',
    });
    return new GeneratedApp(
      folder,
      '/proxy.conf.mjs' in app.files() ? await app.proxy() : { '^/api/': {} },
    );
  }

  /** Whether its proxy file passes a request on to the backend. */
  isForBackend(request) {
    const [, rule] =
      Object.entries(this.proxy).find(([key]) => new RegExp(key).test(request.url)) ?? [];
    return !!rule && !rule.bypass?.(request);
  }

  /** Serves it as `ng serve` would, with its own proxy file. Set `backend` to the API's origin. */
  async serve(servers: Servers) {
    const files = sirv(`${this.folder}/dist/shop/browser`, {
      dev: true,
      single: true,
      ignores: false,
    });
    const site = { origin: '', backend: '' };
    const origin = await servers.listen((request, response) => {
      if (this.isForBackend(request)) passOn(request, response, site.backend);
      else files(request, response);
    });
    // A passkey needs a host name.
    return Object.assign(site, { origin: origin.replace('127.0.0.1', 'localhost') });
  }
}

export function passOn(request, response, origin: string, more = {}) {
  const { url, method, headers } = request;
  const passed = forward(origin + url, { method, headers: { ...headers, ...more } }, (answer) =>
    answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
  );
  request.pipe(passed.on('error', () => response.destroy()));
}

/** Gives the app a guarded page at /notes, and these further routes. */
export function addNotesPage(app: NewApp, routes = '', imports = '') {
  app.edit('/src/app/notes.ts', () => readFileSync('e2e/generated/pages/notes.ts', 'utf8'));
  app.edit('/src/app/app.html', () => '<main><router-outlet /></main>');
  app.edit(
    '/src/app/app.routes.ts',
    (text) =>
      `import { authGuard as guard } from 'ngx-bearer';\n${imports}\n` +
      text.replace(
        'Routes = [',
        `$&{ path: '', pathMatch: 'full', redirectTo: 'notes' },
        { path: 'notes', canActivate: [guard], loadComponent: () => import('./notes') }, ${routes}`,
      ),
  );
}

/** The sample of a page of the manual that exports this name. */
export function sampleOf(page: string, name: string) {
  const samples = readFileSync(`docs/${page}.md`, 'utf8').matchAll(/```ts\n(.*?)```/gs);
  return [...samples]
    .map(([, code]) => code)
    .find((code) => code.includes(`export const ${name}`))!;
}

export async function signIn(page, username: string, password = username) {
  await page.getByLabel(/^\s*(Username|Email address)/).fill(username);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.keyboard.press('Enter');
}
