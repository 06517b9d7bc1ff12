// Compiles every TypeScript sample of the docs, and the type tests, against the built package.
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

const OUT = 'tmp/samples';
const NOT_CODE = ['sh', 'text', 'json', 'mermaid'];
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
let count = 0;
for (const page of pages) {
  for (const [, language, code] of readFileSync(page, 'utf8').matchAll(
    /^```(\w*)\n(.*?)^```$/gms,
  )) {
    if (NOT_CODE.includes(language)) continue;
    if (language !== 'ts')
      throw new Error(`${page} has a "${language}" sample, which nothing checks.`);
    writeFileSync(`${OUT}/${page.replace(/\W/g, '-')}-${++count}.ts`, code);
  }
}
const compilerOptions = { types: ['jasmine'], noUnusedLocals: false, moduleDetection: 'force' };
writeFileSync(
  `${OUT}/tsconfig.json`,
  JSON.stringify({
    extends: '../../tsconfig.dist.json',
    compilerOptions,
    include: ['*.ts', '../../tools/types/*.ts'],
  }),
);
execSync(`ngc -p ${OUT}/tsconfig.json --noEmit`, { stdio: 'inherit' });
console.log(`${count} samples and the type tests compile.`);
