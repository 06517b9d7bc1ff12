import { createRequire } from 'node:module';

const { SchematicTestRunner } = createRequire(`${process.cwd()}/`)(
  '@angular-devkit/schematics/testing',
);
export const CONFIG = '/src/app/app.config.ts';

/** A new app in memory, made by Angular's own schematics, to run `ng add` on. */
export async function newApp(options = {}, files: Record<string, string> = {}) {
  const runner = new SchematicTestRunner(
    'ngx-bearer',
    `${process.cwd()}/dist/ngx-bearer/schematics/collection.json`,
  );
  const log: string[] = [];
  runner.logger.subscribe(({ message }) => log.push(message));
  let tree = await runner.runExternalSchematic('@schematics/angular', 'workspace', {
    name: 'shop',
    version: '21.0.0',
  });
  tree = await runner.runExternalSchematic(
    '@schematics/angular',
    'application',
    { name: 'shop', projectRoot: '', ...options },
    tree,
  );
  for (const [path, text] of Object.entries(files))
    tree[tree.exists(path) ? 'overwrite' : 'create'](path, text);
  return {
    add: async (given = {}) => void (tree = await runner.runSchematic('ng-add', given, tree)),
    generateAccount: async (given = {}) =>
      void (tree = await runner.runSchematic('account', given, tree)),
    /** A file on one line, however its lists are laid out. */
    read: (path: string) =>
      tree
        .readContent(path)
        .replace(/([([])\s+|,\s*([)\]])|,(\s+})/g, '$1$2$3')
        .replace(/\s+/g, ' '),
    files: () => Object.fromEntries(tree.files.map((path) => [path, tree.readContent(path)])),
    edit(path: string, change: (text: string) => string) {
      if (tree.exists(path)) tree.overwrite(path, change(tree.readContent(path)));
      else tree.create(path, change(''));
    },
    /** What the proxy file exports. */
    proxy: async () =>
      (
        await import(
          `data:text/javascript,${encodeURIComponent(tree.readContent('/proxy.conf.mjs'))}`
        )
      ).default,
    log: () => log.join('\n'),
  };
}
