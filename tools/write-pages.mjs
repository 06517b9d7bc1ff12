// Writes the generated pages for the demo and for the test app. With --check, it only compares the demo's.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { format, resolveConfig } from 'prettier';

const { accountFiles, factsFor, loginFiles, partFiles } = createRequire(import.meta.url)(
  '../dist/ngx-bearer/schematics/index.cjs',
);

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const demo = factsFor({ preset: 'standard', account: true, passkeys: true });
for (const [name, text] of Object.entries({ ...partFiles(demo), ...accountFiles(demo) })) {
  const filepath = `src/app/${name}`;
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes('--check')) write(filepath, formatted);
  assert.equal(readFileSync(filepath, 'utf8'), formatted, `${filepath} is not as it is generated.`);
}

const plain = factsFor({ preset: 'cookieSession' });
for (const [name, text] of Object.entries({ ...partFiles(plain), ...loginFiles(plain) }))
  write(`tmp/pages/${name}`, text);
