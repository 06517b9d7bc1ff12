import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from '@playwright/test';

const read = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

test('the root manifest, which a git install reads, agrees with the published one', () => {
  const [root, built] = [read('package.json'), read('dist/ngx-bearer/package.json')];
  for (const key of [
    'name',
    'version',
    'description',
    'license',
    'sideEffects',
    'ng-add',
    'dependencies',
    'peerDependencies',
    'peerDependenciesMeta',
  ]) {
    expect(root[key], key).toEqual(built[key]);
  }
  const outOfDist = (value: unknown) =>
    JSON.parse(JSON.stringify(value).replaceAll('./dist/ngx-bearer/', './'));
  expect(outOfDist(root.schematics)).toBe(built.schematics);
  expect({ ...outOfDist(root.exports), './package.json': { default: './package.json' } }).toEqual(
    built.exports,
  );
});

test('the package has its licence and README, and a main entry point that needs only Angular and RxJS', () => {
  expect(readdirSync('dist/ngx-bearer')).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
  const imports = readFileSync('dist/ngx-bearer/fesm2022/ngx-bearer.mjs', 'utf8').matchAll(
    /^import .* from '(.*)';$/gm,
  );
  expect([...new Set([...imports].map(([, name]) => name))].sort()).toEqual([
    '@angular/common',
    '@angular/common/http',
    '@angular/core',
    '@angular/router',
    'rxjs',
  ]);
});
