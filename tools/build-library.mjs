// Builds the publishable package in dist/ngx-bearer.
import { execSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { buildSync } from 'esbuild';

const SCHEMATICS = 'projects/ngx-bearer/schematics';
const OUT = 'dist/ngx-bearer';

execSync('ng build ngx-bearer', { stdio: 'inherit' });

// The package is an ES module, and the Angular CLI loads schematics with `require`.
buildSync({
  entryPoints: [`${SCHEMATICS}/index.ts`],
  outfile: `${OUT}/schematics/index.cjs`,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
});
for (const file of ['collection.json', 'schema.json', 'account-schema.json', 'files'])
  cpSync(`${SCHEMATICS}/${file}`, `${OUT}/schematics/${file}`, { recursive: true });
for (const path of [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  'LICENSE',
  'docs',
])
  cpSync(path, `${OUT}/${path}`, { recursive: true });
