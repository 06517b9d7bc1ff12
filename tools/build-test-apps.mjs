// Builds the apps of the browser tests on today's package, and the harness also on each released one.
import { execSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: 'inherit' });

run('node tools/write-pages.mjs --check');
for (const app of [
  'harness',
  'habits-app',
  'leaky-app',
  'login-app',
  'ssr-app',
  'ssr-app -c zone',
  'ssr-cookie-app',
])
  run(`ng build ${app}`);
for (const file of readdirSync('e2e/released')) {
  rmSync('tmp/ngx-bearer', { recursive: true, force: true });
  run(`tar -xzf e2e/released/${file} -C tmp`);
  run(`ng build harness -c ${/\d+\.\d+/.exec(file)}`);
}
