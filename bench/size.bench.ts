import { execSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from '@playwright/test';

/** By the method of check:size, with every script that the build emits. */
function gzipped(entry: string, flags = '') {
  execSync(`ng build size --browser ${entry} --output-path tmp/size/peer ${flags}`);
  const scripts = readdirSync('tmp/size/peer/browser').filter((name) => name.endsWith('.js'));
  const code = scripts.map((name) =>
    readFileSync(`tmp/size/peer/browser/${name}`, 'utf8').replace(/\n\/\/# sourceMappingURL.*/, ''),
  );
  return execSync('gzip -9', { input: code.join('') }).length;
}

test('bytes added, beside libraries that also sign in and renew', () => {
  const baseline = gzipped('tools/size/apps/baseline.ts');
  const peers = readdirSync('bench/peers').filter((name) => name.endsWith('.ts'));
  console.table({
    'ngx-bearer': gzipped('tools/size/apps/core.ts') - baseline,
    ...Object.fromEntries(
      peers.map((name) => [
        name.slice(0, -3),
        gzipped(`bench/peers/${name}`, '--ts-config bench/peers/tsconfig.json') - baseline,
      ]),
    ),
  });
});
