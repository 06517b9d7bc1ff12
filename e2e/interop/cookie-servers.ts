import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { test } from '../support/harness';
import type { Servers } from '../support/servers';
import { condaEnv } from './conda';

/** The time that a first test gets, since it installs its server. */
export const INSTALL_MS = 600_000;

export function allauth(servers: Servers, appOrigin: string, providerUrl = 'http://127.0.0.1:9') {
  const folder = condaEnv(
    'allauth',
    'python=3.12 django=5.2.9 djangorestframework=3.17.0 django-allauth=65.15.0 requests pyjwt cryptography',
  );
  mkdirSync(test.info().outputDir, { recursive: true });
  return servers.launch(`${folder}/bin/python`, ['e2e/interop/allauth_server.py'], {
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

export function aspNet(servers: Servers, appOrigin: string) {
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
  return servers.launch(dotnet, ['tmp/aspnet/out/app.dll'], {
    ...DOTNET_SETTINGS,
    APP_ORIGIN: appOrigin,
  });
}
