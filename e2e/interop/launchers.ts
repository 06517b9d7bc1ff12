import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { test } from '../support/harness';
import type { Servers } from '../support/servers';
import { condaEnv } from './conda';

/** The time that a first test gets, since it installs its server. */
export const INSTALL_MS = 600_000;

export function allauth(
  servers: Servers,
  appOrigin: string,
  providerUrl = 'http://127.0.0.1:9',
  flags: string[] = [],
) {
  const folder = condaEnv(
    'allauth',
    'python=3.12 pip',
    'django==5.2.20 djangorestframework==3.17.0 django-allauth[mfa,headless,socialaccount]==65.23.2',
  );
  mkdirSync(test.info().outputDir, { recursive: true });
  return servers.launch(`${folder}/bin/python`, ['e2e/interop/allauth_server.py', ...flags], {
    DATABASE: test.info().outputPath('db.sqlite3'),
    APP_ORIGIN: appOrigin,
    PROVIDER_URL: providerUrl,
    no_proxy: '127.0.0.1',
  });
}

const DOTNET_SETTINGS = {
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_NOLOGO: '1',
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: '1',
};
let isBuilt = false;

export function aspNet(servers: Servers, appOrigin: string, flags: string[] = []) {
  // All three are pinned, since the newest SDK there is ahead of the newest ASP.NET.
  const folder = condaEnv(
    'dotnet',
    'dotnet-sdk=10.0.100 dotnet-aspnetcore=10.0.0 dotnet-runtime=10.0.0',
  );
  const dotnet = `${folder}/lib/dotnet/dotnet`;
  if (!isBuilt) {
    cpSync('e2e/interop/aspnet', 'tmp/aspnet', { recursive: true });
    const env = { ...process.env, ...DOTNET_SETTINGS };
    execFileSync(dotnet, ['build', '--disable-build-servers', '-o', 'out'], {
      cwd: 'tmp/aspnet',
      env,
      encoding: 'utf8',
    });
    isBuilt = true;
  }
  return servers.launch(dotnet, ['tmp/aspnet/out/app.dll', ...flags], {
    ...DOTNET_SETTINGS,
    APP_ORIGIN: appOrigin,
  });
}

export function laravel(servers: Servers, appOrigin: string, flags: string[] = []) {
  const folder = test.info().outputPath('laravel');
  mkdirSync(folder, { recursive: true });
  const env = {
    DATA_FOLDER: folder,
    APP_KEY: randomBytes(16).toString('hex'),
    APP_ORIGIN: appOrigin,
    FLAGS: flags.join(' '),
    PHP_CLI_SERVER_WORKERS: '4',
  };
  const command = 'exec php -q -S 127.0.0.1:0 e2e/interop/laravel/server.php 2>&1';
  return servers.launch('sh', ['-c', command], env, { forks: true });
}

export const BOOT_3 = '3.5.16';
export const BOOT_4 = '4.2.0';
const builtVersions = new Set<string>();

export function spring(
  servers: Servers,
  version: string,
  server: 'SessionServer' | 'JwtServer' | 'PasskeyServer',
  appOrigin = '',
) {
  const source = 'e2e/interop/spring';
  const out = `${process.cwd()}/tmp/spring/${version}`;
  if (!builtVersions.has(version)) {
    const copy = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';
    const run = (command: string, ...args: string[]) =>
      execFileSync(command, args, { encoding: 'utf8' });
    run(
      'mvn',
      '-q',
      '-B',
      '-f',
      `${source}/pom.xml`,
      copy,
      `-Dboot.version=${version}`,
      `-Dboot.major=${version[0]}`,
      `-DoutputDirectory=${out}`,
    );
    const files = [source, `${source}/boot${version[0]}`].flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => name.endsWith('.java'))
        .map((name) => `${folder}/${name}`),
    );
    run('javac', '-proc:none', '-cp', `${out}/*`, '-d', out, ...files);
    builtVersions.add(version);
  }
  return servers.launch(
    'java',
    ['-XX:TieredStopAtLevel=1', '-cp', `${out}:${out}/*`, `interop.${server}`],
    { APP_ORIGIN: appOrigin },
  );
}
