import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** A temporary folder, without this checkout's tools and npm settings, which a user's app does not have. */
export class Sandbox {
  readonly home = mkdtempSync(join(tmpdir(), 'ngx-bearer-'));
  readonly app = join(this.home, 'shop');
  private readonly env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
      ),
    ),
    PATH: [
      join(this.home, 'conda/bin'),
      join(this.home, 'node_modules/.bin'),
      ...process.env.PATH!.split(delimiter).filter((folder) => !folder.startsWith(process.cwd())),
    ].join(delimiter),
    NG_CLI_ANALYTICS: 'false',
    NO_UPDATE_NOTIFIER: '1',
  };

  constructor() {
    writeFileSync(join(this.home, 'package.json'), '{}');
  }

  run = (cwd: string, command: string, ...args: string[]) =>
    execFileSync(command, args, {
      cwd,
      env: this.env,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 26,
    }).trim();
  ng = (...args: string[]) => this.run(this.app, 'npx', 'ng', ...args);
  install = (cwd: string, ...packages: string[]) =>
    this.run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  pack = () =>
    join(
      this.home,
      this.run(this.home, 'npm', 'pack', '--silent', join(process.cwd(), 'dist/ngx-bearer')),
    );
  read = (file: string) => readFileSync(join(this.app, file), 'utf8');
  edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(this.app, file), change(this.read(file)));
  remove = () => rmSync(this.home, { recursive: true, force: true });

  get node() {
    return this.run(this.home, 'node', '-p', 'process.execPath');
  }

  /** Fetches Node from conda-forge if this one is older. */
  needNode(major: number) {
    if (parseInt(process.versions.node) >= major) return;
    const options = [
      '-qy',
      '-p',
      join(this.home, 'conda'),
      '--override-channels',
      '-c',
      'conda-forge',
    ];
    this.run(this.home, 'micromamba', 'create', ...options, `nodejs=${major}`);
  }

  /** Makes the app with Angular's CLI, and does not install it. */
  newApp(cli: string, core: string, ...flags: string[]) {
    this.install(this.home, `@angular/cli@${cli}`);
    this.run(
      this.home,
      'ng',
      'new',
      'shop',
      '--defaults',
      '--skip-install',
      '--skip-git',
      ...flags,
    );
    this.edit('package.json', (text) =>
      text.replace(
        /"@angular\/([\w-]+)": "[^"]+"/g,
        (_, name) => `"@angular/${name}": "${/^(cli|build|ssr)$/.test(name) ? cli : core}"`,
      ),
    );
  }
}
