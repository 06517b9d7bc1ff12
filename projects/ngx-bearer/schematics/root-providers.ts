import ts from 'typescript';
import { type Project, unsure } from './project';

const CORE = '@angular/core';
const BROWSER = '@angular/platform-browser';

/** The root injector's providers, found by following the code from the call that starts the app. */
export class RootProviders {
  readonly bootstrap: ts.CallExpression;
  /** Each provider, and each module of a package, in the order in which Angular reads them. */
  readonly entries: ts.Node[] = [];
  /** The entries that count only under some condition. */
  readonly conditional = new Set<ts.Node>();
  /** Where more can go: a list of providers, else the object that lacks one. Nothing: the app has no config. */
  readonly home?: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;
  private readonly seen = new Set<ts.Node>();

  constructor(private readonly project: Project) {
    const isModules = ({ expression }: ts.CallExpression): boolean =>
      ts.isPropertyAccessExpression(expression) && expression.name.text === 'bootstrapModule';
    const calls = project
      .find(ts.isCallExpression)
      .filter((call) => isModules(call) || project.isCallOf(call, 'bootstrapApplication', BROWSER));
    if (calls.length !== 1) throw new Error(`the app is started in ${calls.length} places`);
    this.bootstrap = calls[0];

    const [root, config] = this.bootstrap.arguments;
    if (isModules(this.bootstrap)) {
      const metadata = metadataOf(project, root);
      if (!metadata) throw unsure(root);
      this.home = this.readObject(metadata);
    } else if (config) {
      this.home = this.readConfig(config);
    }
  }

  callsOf(name: string, module: string): ts.CallExpression[] {
    return this.entries.filter((entry) => this.project.isCallOf(entry, name, module));
  }

  private readConfig(given: ts.Node): RootProviders['home'] {
    const config = this.project.follow(given);
    if (ts.isObjectLiteralExpression(config)) return this.readObject(config);
    if (!this.project.isCallOf(config, 'mergeApplicationConfig', CORE)) throw unsure(given);
    // The first is the one that a server's config shares.
    return config.arguments.map((each) => this.readConfig(each))[0];
  }

  /** A config, or the metadata of a module. */
  private readObject(object: ts.ObjectLiteralExpression): RootProviders['home'] {
    const [imports, providers] = ['imports', 'providers'].map((name) =>
      this.project.fieldOf(object, name),
    );
    for (const list of [imports, providers]) if (list) this.read(list);
    const list = providers ? this.project.follow(providers) : object;
    if (list === object) return object;
    if (ts.isArrayLiteralExpression(list)) return list;
    throw unsure(providers ?? object);
  }

  private read(given: ts.Node): void {
    const { project } = this;
    const node = project.follow(given);
    if (this.seen.has(node)) return;
    this.seen.add(node);
    const parts = this.partsOf(node);
    const first = this.entries.length;
    if (!parts) this.entries.push(ts.isCallExpression(node) ? node : given);
    for (const part of parts ?? []) this.read(part);
    if (ts.isConditionalExpression(node))
      for (const entry of this.entries.slice(first)) this.conditional.add(entry);
  }

  /** What a node stands for, unless it is one provider. */
  private partsOf(node: ts.Node): readonly ts.Node[] | undefined {
    const { project } = this;
    if (ts.isArrayLiteralExpression(node)) return node.elements;
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    const isGroup = ['makeEnvironmentProviders', 'importProvidersFrom'].some((name) =>
      project.isCallOf(node, name, CORE),
    );
    if (isGroup) return (node as ts.CallExpression).arguments;

    const isFromForRoot =
      ts.isObjectLiteralExpression(node) &&
      node.properties.some(({ name }) => name?.getText() === 'ngModule');
    const object = isFromForRoot ? node : metadataOf(project, node);
    return (
      object &&
      ['ngModule', 'imports', 'providers'].flatMap((name) => project.fieldOf(object, name) ?? [])
    );
  }
}

/** The argument of `@NgModule`, if the node is one of the app's own modules. */
export function metadataOf(
  project: Project,
  node: ts.Node,
): ts.ObjectLiteralExpression | undefined {
  const type = project.follow(node);
  const call = (ts.isClassDeclaration(type) ? ts.getDecorators(type) : [])
    ?.map(({ expression }) => expression)
    .find((each) => project.isCallOf(each, 'NgModule', CORE));
  const metadata = call?.arguments[0] && project.follow(call.arguments[0]);
  return metadata && ts.isObjectLiteralExpression(metadata) ? metadata : undefined;
}
