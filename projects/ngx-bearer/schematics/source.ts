import { posix } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { findIn } from './project';

/** One TypeScript file: what it holds, and edits that `save` applies together. */
export class Source {
  readonly file: ts.SourceFile;
  private readonly edits: { from: number; to: number; text: string }[] = [];
  /** The names to import from each module that the file does not import from yet. */
  private readonly newImports = new Map<string, string[]>();

  constructor(
    private readonly tree: Tree,
    readonly path: string,
  ) {
    // Keeps a byte-order mark, so that positions match the text that is written back.
    this.file = ts.createSourceFile(
      path,
      tree.read(path)?.toString() ?? '',
      ts.ScriptTarget.Latest,
      true,
    );
  }

  /** The file of a node that a `Project` has found. Its positions hold here too. */
  static of(tree: Tree, node: ts.Node): Source {
    return new Source(tree, node.getSourceFile().fileName);
  }

  /** The app's own files, without its tests. */
  static all(tree: Tree, folder: string): Source[] {
    const sources: Source[] = [];
    tree.getDir(folder).visit((path) => {
      if (/(?<!\.(spec|test|stories|d))\.ts$/.test(path)) sources.push(new Source(tree, path));
    });
    return sources;
  }

  find<T extends ts.Node>(is: (node: ts.Node) => node is T, within: ts.Node = this.file): T[] {
    return findIn(within, is);
  }

  /** What this file calls an export of a module, if it imports it. */
  localName(name: string, module: string): string | undefined {
    return this.importsFrom(module).find((item) => (item.propertyName ?? item.name).text === name)
      ?.name.text;
  }

  /** The calls of an imported function, or of one of its static methods. */
  calls(name: string, module: string, method = ''): ts.CallExpression[] {
    const local = this.localName(name, module);
    return this.find(ts.isCallExpression).filter(
      (call) => local && call.expression.getText() === local + method,
    );
  }

  /** Imports a name if need be, under an alias if the file has its own. Returns what to call it. */
  use(name: string, module: string): string {
    const known = this.localName(name, module);
    if (known) return known;
    const taken = this.find(ts.isIdentifier).some(({ text }) => text === name);
    const local = taken ? `bearer${name[0].toUpperCase()}${name.slice(1)}` : name;
    const specifier = taken ? `${name} as ${local}` : name;

    const sibling = this.importsFrom(module).at(-1);
    if (sibling) this.insert(sibling.end, `, ${specifier}`);
    else this.newImports.set(module, [specifier, ...(this.newImports.get(module) ?? [])]);
    return local;
  }

  /** The import path from this file to another, which is given without its extension. */
  pathTo(target: string): string {
    const relative = posix.relative(
      posix.dirname(posix.join('/', this.path)),
      posix.join('/', target),
    );
    return relative.startsWith('.') ? relative : `./${relative}`;
  }

  /** Adds an element to an array, or an argument to a call. */
  append(list: ts.NodeArray<ts.Node>, text: string): void {
    const last = list.at(-1);
    this.insert(last?.end ?? list.pos, last ? `, ${text}` : text);
  }

  insert(at: number, text: string): void {
    this.edits.push({ from: at, to: at, text });
  }

  replaceSpaceBefore(at: number, text: string): void {
    this.edits.push({ from: this.file.text.slice(0, at).trimEnd().length, to: at, text });
  }

  save(): void {
    this.insertNewImports();
    let text = this.file.text;
    const newline = text.includes('\r\n') ? '\r\n' : '\n';
    for (const { from, to, text: added } of this.edits.sort((a, b) => a.from - b.from).reverse()) {
      text = text.slice(0, from) + added.replaceAll('\n', newline) + text.slice(to);
    }
    this.tree.overwrite(this.path, text);
  }

  private insertNewImports(): void {
    const lastImport = this.file.statements.filter(ts.isImportDeclaration).at(-1);
    for (const [module, specifiers] of this.newImports) {
      const statement = `import { ${specifiers.join(', ')} } from '${module}';`;
      if (lastImport) this.insert(lastImport.end, `\n${statement}`);
      else this.insert(this.file.getStart(), `${statement}\n`);
    }
  }

  private importsFrom(module: string): ts.ImportSpecifier[] {
    return this.find(ts.isImportSpecifier).filter(
      (item) => !ts.isTypeOnlyImportDeclaration(item) && moduleOf(item) === module,
    );
  }
}

function moduleOf(item: ts.ImportSpecifier): string {
  return item.parent.parent.parent.moduleSpecifier.getText().slice(1, -1);
}

/** Text as a string literal. */
export function quote(text: string): string {
  return `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
}
