import { posix } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { App } from './options';

const MAX_HOPS = 50;
/** Libraries are parsed once, since every step reads the app anew. */
const parsed = new Map<string, ts.SourceFile>();

/** The app as the TypeScript compiler sees it: all that its main file imports, lazily too. */
export class Project {
  readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;

  /** @param more - Files to read even if nothing imports them. */
  constructor(tree: Tree, app: Pick<App, 'main' | 'tsConfig'>, more: string[] = []) {
    const libraries = posix.dirname(ts.getDefaultLibFilePath({}).replaceAll('\\', '/'));
    const readFile = (path: string): string | undefined => {
      try {
        return path.startsWith(libraries) ? ts.sys.readFile(path) : tree.read(path)?.toString();
      } catch {
        // It is a folder.
        return undefined;
      }
    };
    const files = { readFile, fileExists: (path: string) => readFile(path) !== undefined };
    const config = ts.getParsedCommandLineOfConfigFile(
      posix.join('/', app.tsConfig),
      {},
      {
        ...files,
        useCaseSensitiveFileNames: true,
        getCurrentDirectory: () => '/',
        readDirectory: () => [],
        onUnRecoverableConfigFileDiagnostic: () => undefined,
      },
    );
    const options = {
      module: ts.ModuleKind.Preserve,
      ...config?.options,
      types: [],
      skipLibCheck: true,
    };

    this.program = ts.createProgram([posix.join('/', app.main), ...more], options, {
      ...files,
      getSourceFile(path, version) {
        const text = readFile(path);
        if (text === undefined) return undefined;
        if (!path.endsWith('.d.ts')) return ts.createSourceFile(path, text, version, true);
        if (parsed.get(path)?.text !== text)
          parsed.set(path, ts.createSourceFile(path, text, version, true));
        return parsed.get(path);
      },
      getDefaultLibFileName: (given) => posix.join(libraries, ts.getDefaultLibFileName(given)),
      getCurrentDirectory: () => '/',
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile: () => undefined,
    });
    this.checker = this.program.getTypeChecker();
  }

  /** The nodes of a kind in the app's own files. */
  find<T extends ts.Node>(is: (node: ts.Node) => node is T): T[] {
    return this.files.flatMap((file) => findIn(file, is));
  }

  /** The app's own files, with those of a workspace's libraries. */
  get files(): ts.SourceFile[] {
    return this.program.getSourceFiles().filter(isOwn);
  }

  /** Whether a node calls this export of a package, under whatever name the file has for it. */
  isCallOf(node: ts.Node, name: string, module: string): node is ts.CallExpression {
    return ts.isCallExpression(node) && this.isImport(node.expression, name, module);
  }

  isImport(node: ts.Node, name: string, module: string): boolean {
    const isMember = ts.isPropertyAccessExpression(node);
    const item = this.checker.getSymbolAtLocation(isMember ? node.expression : node)
      ?.declarations?.[0];
    const from = item && ts.findAncestor(item, ts.isImportDeclaration)?.moduleSpecifier;
    if (!item || from?.getText().slice(1, -1) !== module) return false;
    if (isMember) return ts.isNamespaceImport(item) && node.name.text === name;
    return ts.isImportSpecifier(item) && (item.propertyName ?? item.name).text === name;
  }

  /** Follows constants, imports, fields and the app's one-line functions, as far as that is sure. */
  follow(start: ts.Node): ts.Node {
    let node = start;
    for (let hops = 0; hops < MAX_HOPS; hops++) {
      const next = this.step(node);
      if (!next || !isOwn(next.getSourceFile())) break;
      node = next;
    }
    return node;
  }

  /** The value of an object's field, where the last one counts. Throws if a spread may hide it. */
  fieldOf(object: ts.ObjectLiteralExpression, name: string): ts.Node | undefined {
    for (const field of [...object.properties].reverse()) {
      if (ts.isSpreadAssignment(field)) {
        const spread = this.follow(field.expression);
        if (!ts.isObjectLiteralExpression(spread)) throw unsure(field);
        const found = this.fieldOf(spread, name);
        if (found) return found;
      } else if (field.name.getText().replace(/['"]/g, '') === name) {
        return ts.isPropertyAssignment(field) ? field.initializer : field;
      }
    }
    return undefined;
  }

  /** The items of a list, with those of the lists in it. What can't be followed is one item. */
  itemsOf(node: ts.Node, depth = 0): ts.Node[] {
    const list = this.follow(node);
    // As in `...(list ?? [])`.
    if (ts.isBinaryExpression(list)) return this.itemsOf(list.left, depth + 1);
    if (!ts.isArrayLiteralExpression(list) || depth > MAX_HOPS) return [node];
    return list.elements.flatMap((item) => this.itemsOf(item, depth + 1));
  }

  /** What a function returns, if it has one `return`. */
  resultOf(node: ts.Node): ts.Node | undefined {
    const { body } = node as ts.FunctionLikeDeclaration;
    if (!ts.isFunctionLike(node) || !body || !ts.isBlock(body)) return body;
    const returns = findIn(body, ts.isReturnStatement).filter(
      (each) => ts.findAncestor(each, ts.isFunctionLike) === node,
    );
    return returns.length === 1 ? returns[0].expression : undefined;
  }

  /** An export of the file that a dynamic `import()` names. */
  exportOf(call: ts.CallExpression, name: string): ts.Node | undefined {
    const module = this.checker.getSymbolAtLocation(call.arguments[0]);
    return this.valueOf(module && this.checker.tryGetMemberInModuleExports(name, module));
  }

  private step(node: ts.Node): ts.Node | undefined {
    if (isWrapper(node)) return node.expression;
    if (ts.isShorthandPropertyAssignment(node))
      return this.valueOf(this.checker.getShorthandAssignmentValueSymbol(node));
    if (ts.isIdentifier(node)) return this.valueOf(this.checker.getSymbolAtLocation(node));
    if (ts.isCallExpression(node)) return this.resultOf(this.follow(node.expression));
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const owner = this.follow(node.expression);
    return ts.isObjectLiteralExpression(owner)
      ? this.fieldIfSure(owner, node.name.text)
      : this.valueOf(this.checker.getSymbolAtLocation(node));
  }

  /** Like `fieldOf`, but it gives nothing if a spread may hide the field. */
  fieldIfSure(object: ts.ObjectLiteralExpression, name: string): ts.Node | undefined {
    try {
      return this.fieldOf(object, name);
    } catch {
      return undefined;
    }
  }

  private valueOf(symbol?: ts.Symbol): ts.Node | undefined {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    const found = (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
    if (!found) return undefined;
    if (ts.isVariableDeclaration(found))
      return found.parent.flags & ts.NodeFlags.Const ? found.initializer : undefined;
    if (ts.isBindingElement(found)) {
      const name = (found.propertyName ?? found.name).getText();
      return this.valueOf(this.checker.getTypeAtLocation(found.parent).getProperty(name));
    }
    if (ts.isExportAssignment(found)) return found.expression;
    if (ts.isPropertyDeclaration(found) || ts.isEnumMember(found)) return found.initializer;
    return ts.isFunctionLike(found) || ts.isClassDeclaration(found) ? found : undefined;
  }
}

export function findIn<T extends ts.Node>(root: ts.Node, is: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (is(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

export function unsure(node: ts.Node): Error {
  const text = node.getText().replace(/\s+/g, ' ').slice(0, 60);
  return new Error(`it is not sure what \`${text}\` in ${node.getSourceFile().fileName} holds`);
}

function isOwn(file: ts.SourceFile): boolean {
  return !file.isDeclarationFile && !file.fileName.includes('/node_modules/');
}

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return [
    ts.isParenthesizedExpression,
    ts.isAsExpression,
    ts.isSatisfiesExpression,
    ts.isNonNullExpression,
    ts.isAwaitExpression,
    ts.isSpreadElement,
  ].some((is) => is(node));
}
