// The manual's pages, by task. The README's table is their one list.
import { readFileSync } from 'node:fs';
import { URL } from 'node:url';

const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
const [, manual] = readme.split('\n## Manual\n');

export const groups = [...manual.matchAll(/^\| (\w[^|]*?) +\| (\[.*)\|$/gm)].map(
  ([, text, links]) => ({
    text,
    items: [...links.matchAll(/\[(.+?)]\((.+?)\)/g)].map(([, text, path]) => ({ text, path })),
  }),
);
