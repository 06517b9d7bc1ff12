// Writes dist/site: the manual, the API's reference, the built demo and llms.txt.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { groups } from './contents.mjs';

const OUT = '../dist/site';
const BASE = '/SITE_BASE/';
const SOURCES = ['docs', 'CHANGELOG.md', 'CONTRIBUTING.md', 'SECURITY.md'];

const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => name.endsWith(ending));

function buildPages() {
  rmSync('pages', { recursive: true, force: true });
  for (const source of SOURCES) cpSync(`../${source}`, `pages/${source}`, { recursive: true });
  cpSync('../README.md', 'pages/index.md');
  execSync('typedoc', { stdio: 'inherit' });
  execSync('vitepress build', { stdio: 'inherit' });
}

/** VitePress checks that a linked page exists. This checks the heading too. */
function checkAnchors() {
  const pages = new Map(filesIn(OUT, '.html').map((page) => [page, read(`${OUT}/${page}`)]));
  const dead = [...pages].flatMap(([page, html]) =>
    [...html.matchAll(/<a [^>]*?href="([^":#]*)#([^"]+)"/g)]
      .filter(([, path, id]) => {
        const from = path.startsWith(BASE) ? '' : posix.dirname(page);
        const target = path ? posix.join(from, path.replace(BASE, '')) : page;
        return !pages
          .get(target.replace(/(^\.?\/?$|(?<=\/)$)/, 'index.html'))
          ?.includes(`id="${id}"`);
      })
      .map(([, path, id]) => `${page}: ${path}#${id}`),
  );
  assert.deepEqual(dead, [], 'These links lead to no heading.');
}

/** VitePress wants its base at build time. Each page works it out as it loads instead. */
function makeBaseRelative() {
  // Vue's hydration leaves attributes alone, and a relative link would go stale at a navigation.
  const fixLinks = `addEventListener("DOMContentLoaded",()=>document.querySelectorAll("a[href^='.'],link[href^='.']").forEach((a)=>a.href=new URL(a.getAttribute("href"),firstUrl)))`;
  for (const page of filesIn(OUT, '.html')) {
    const root = `./${'../'.repeat(page.split('/').length - 1)}`;
    const script = `<script>var firstUrl=location.href,siteBase=new URL("${root}",firstUrl).pathname;${fixLinks}</script>`;
    const html = read(`${OUT}/${page}`)
      .replace(`\\"base\\":\\"${BASE}`, '\\"base\\":\\""+siteBase+"')
      .replaceAll(BASE, root)
      .replace('<head>', `<head>${script}`);
    writeFileSync(`${OUT}/${page}`, html);
  }
  for (const file of filesIn(OUT, '.css'))
    writeFileSync(`${OUT}/${file}`, read(`${OUT}/${file}`).replaceAll(BASE, '../'));
  for (const file of filesIn(OUT, '.js')) {
    const code = read(`${OUT}/${file}`);
    const isIndex = file.includes('localSearchIndex');
    const changed = isIndex
      ? code.replace(
          /export\s*\{(\w+) as default};?/,
          `export default $1.replaceAll("${BASE}",siteBase);`,
        )
      : code.replaceAll(`"${BASE}`, ' siteBase+"');
    writeFileSync(`${OUT}/${file}`, changed);
  }
}

/** The Markdown itself, and a list of it for language models. */
function writeLlmsText() {
  for (const source of SOURCES) cpSync(`../${source}`, `${OUT}/${source}`, { recursive: true });
  const [title, summary] = read('../README.md').split('\n\n');
  const lists = groups.map(
    ({ text, items }) =>
      `## ${text}\n\n${items.map(({ text, path }) => `- [${text}](${path})`).join('\n')}`,
  );
  const quoted = `> ${summary.replaceAll('\n', ' ')}`;
  writeFileSync(`${OUT}/llms.txt`, `${[title, quoted, ...lists].join('\n\n')}\n`);
}

const listed = groups.flatMap(({ items }) => items.map(({ path }) => path));
const unlisted = filesIn('../docs', '.md').filter((name) => !listed.includes(`docs/${name}`));
assert.deepEqual(unlisted, [], "The README's table lacks these pages.");
assert.ok(existsSync('../dist/demo/browser'), 'Run npm run build:demo first.');

buildPages();
checkAnchors();
makeBaseRelative();
writeLlmsText();
cpSync('../dist/demo/browser', `${OUT}/demo`, { recursive: true });
