// Compiles every TypeScript sample of the docs, and the type tests, against the built package.
// A server's lines are compared with the server that they come from.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

const OUT = 'tmp/samples';
const DECLARING = `${OUT}/declaring`;
/** A server's lines name their file, which the interop tests run. */
const SAMPLE = /^(?:<!-- From (\S+) -->\n\n)?```(\w*)\n(.*?)^```$/gms;
const NOT_CODE = ['sh', 'text', 'json', 'mermaid'];
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

rmSync(OUT, { recursive: true, force: true });
mkdirSync(DECLARING, { recursive: true });
let count = 0;
for (const page of pages) {
  for (const [, source, language, code] of readFileSync(page, 'utf8').matchAll(SAMPLE)) {
    if (source) assertIsFrom(source, code, page);
    if (source || NOT_CODE.includes(language)) continue;
    if (language !== 'ts')
      throw new Error(`${page} has a "${language}" sample, which nothing checks.`);
    // Declared types hold for a whole program, so such a sample gets one of its own.
    const folder = code.includes('interface AuthTypes') ? DECLARING : OUT;
    writeFileSync(`${folder}/${page.replace(/\W/g, '-')}-${++count}.ts`, code);
  }
}

/** Each paragraph of the sample must stand in the file, apart from white space. */
function assertIsFrom(source, code, page) {
  const packed = (text) => text.replace(/\s/g, '');
  const file = packed(readFileSync(source, 'utf8'));
  for (const lines of code.split('\n\n'))
    assert.ok(file.includes(packed(lines)), `${page} has lines that ${source} lacks:\n${lines}`);
}

function compile(...include) {
  const compilerOptions = {
    types: ['jasmine', 'node'],
    noUnusedLocals: false,
    moduleDetection: 'force',
  };
  const config = { extends: '../../tsconfig.dist.json', compilerOptions, include };
  writeFileSync(`${OUT}/tsconfig.json`, JSON.stringify(config));
  const { status, stderr } = spawnSync(`ngc -p ${OUT}/tsconfig.json --noEmit`, { shell: true });
  return status ? `${stderr}` || 'ngc failed.' : '';
}

const TYPES = '../../tools/types';
assert.equal(compile('*.ts', `${TYPES}/*.ts`), '');
for (const file of readdirSync(DECLARING)) assert.equal(compile(`declaring/${file}`), '');
assert.equal(compile(`${TYPES}/declared/declared-types.ts`), '');
assert.match(compile(`${TYPES}/declared/*.ts`), /misspelt-template.*"amdin"/s);
console.log(`${count} samples and the type tests compile, and a misspelt role does not.`);
