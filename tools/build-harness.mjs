// Builds the harness of the browser tests: on today's package, and on each one in e2e/released.
import { execSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: 'inherit' });

run('ng build harness');
for (const file of readdirSync('e2e/released')) {
  rmSync('tmp/ngx-bearer', { recursive: true, force: true });
  run(`tar -xzf e2e/released/${file} -C tmp`);
  run(`ng build harness -c ${/\d+\.\d+/.exec(file)}`);
}
