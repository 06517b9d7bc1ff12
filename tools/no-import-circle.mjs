// An ESLint rule: no file may reach itself through relative imports, those of types included.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

function fileOf(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(importer), specifier);
  return [`${path}.ts`, `${path}/index.ts`].find(existsSync);
}

/** The files on a way from one file to another, if there is one. */
function wayTo(goal, file, visited) {
  if (file === goal) return [file];
  if (!file || visited.has(file)) return undefined;
  visited.add(file);
  for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
    const rest = wayTo(goal, fileOf(file, fileName), visited);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

export const noImportCircle = {
  create: (context) => ({
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration'(node) {
      const { filename } = context;
      const way = wayTo(filename, fileOf(filename, node.source.value), new Set());
      if (!way) return;
      const names = [filename, ...way].map((file) => basename(file));
      context.report({ node, message: `An import circle: ${names.join(' → ')}.` });
    },
  }),
};
