import { mkdirSync } from 'node:fs';
import { test } from '../support/harness';

/** Makes a function that starts the Django server with these flags. */
export function django(...flags: string[]) {
  return (servers, seconds: number) => {
    mkdirSync(test.info().outputDir, { recursive: true });
    const env = { DATABASE: test.info().outputPath('db.sqlite3'), LIFETIME_SECONDS: seconds };
    return servers.launch('/usr/bin/python3', ['e2e/interop/django_server.py', ...flags], env);
  };
}
