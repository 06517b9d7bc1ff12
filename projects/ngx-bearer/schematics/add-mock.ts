import { type Rule, chain } from '@angular-devkit/schematics';
import {
  DependencyType,
  ExistingBehavior,
  addDependency,
  updateWorkspace,
} from '@schematics/angular/utility';
import ts from 'typescript';
import type { App, Options } from './options';
import { Project } from './project';
import { RootProviders } from './root-providers';
import { Source, quote } from './source';

const PRODUCTION = `/** A development build replaces this file with mock-api.development.ts. */
export async function startMockApi(): Promise<void> {
  // No mock in production.
}
`;

const SERVES: Record<string, string> = {
  standard: "mode: 'refresh-token'",
  cookieMode: "mode: 'cookie'",
  cookieSession: 'dialect: cookieSessionDialect()',
};

const development = (
  apiUrl: string,
  preset: string,
): string => `import { HttpResponse, http } from 'msw';
import { setupWorker } from 'msw/browser';
import { type MockMail, ${preset === 'cookieSession' ? 'cookieSessionDialect, ' : ''}createMockAuthServer } from 'ngx-bearer/msw';

/** The accounts are admin, editor and viewer. Each password is the account's name. */
export async function startMockApi(): Promise<void> {
  const server = createMockAuthServer({ apiUrl: ${quote(apiUrl)}, ${SERVES[preset]}, onMail: showMail });
  await setupWorker(
    ...server.handlers,
    http.get(
      server.url('/hello'),
      server.protect(({ caller }) => HttpResponse.json({ hello: caller.username })),
    ),
  ).start({
    // MSW's own worker forgets its pages when the browser stops it. This one wraps it.
    serviceWorker: { url: ${quote(`/mock-worker.js?api=${encodeURIComponent(apiUrl)}`)} },
  });
}

/** Shows a mail's link in the page, in place of sending it. */
function showMail({ to, subject, link }: MockMail): void {
  const note = Object.assign(document.createElement('a'), { href: link, target: '_blank' });
  note.textContent = \`Mail to \${to}: \${subject}\`;
  note.style.cssText = 'position: fixed; inset: 0 0 auto; padding: 0.75em; background: #ffe9a8; color: #000';
  note.addEventListener('click', () => note.remove());
  document.body.append(note);
}
`;

export function addMock(app: App, { preset }: Options): Rule {
  const base = `${app.sourceRoot}/mocks/mock-api`;
  return (tree) => {
    const main = Source.of(tree, new RootProviders(new Project(tree, app)).bootstrap);
    if (main.localName('startMockApi', main.pathTo(base))) return tree;
    if (tree.exists(`${base}.ts`)) throw new Error(`${base}.ts already exists`);

    // The worker must run before the app does, which may renew a stored session at once.
    const start = main.file.statements
      .filter(ts.isExpressionStatement)
      .find((statement) => /\bbootstrap(Application|Module)\b/.test(statement.getText()));
    if (!start || main.find(ts.isAwaitExpression, start).length)
      throw new Error(`${main.path} starts the app in an unusual way`);
    main.insert(
      start.getStart(),
      `${main.use('startMockApi', main.pathTo(base))}().then(() =>\n  `,
    );
    main.insert(start.expression.end, ',\n)');
    main.save();
    tree.create(`${base}.ts`, PRODUCTION);
    tree.create(`${base}.development.ts`, development(app.apiUrl, preset));

    const asDevelopmentTool = { type: DependencyType.Dev, existing: ExistingBehavior.Skip };
    return chain([
      updateWorkspace((workspace) => {
        const build = workspace.projects.get(app.name)?.targets.get('build');
        const options = build?.configurations?.['development'];
        if (!options) throw new Error('the build has no "development" configuration');
        // A configuration's list replaces the common one, so it starts from a copy of that.
        const extend = (key: string, item: Record<string, string>): void => {
          options[key] = [
            ...JSON.parse(JSON.stringify(options[key] ?? build.options?.[key] ?? [])),
            item,
          ];
        };
        extend('assets', {
          glob: 'mockServiceWorker.js',
          input: 'node_modules/msw/lib',
          output: '/',
        });
        extend('assets', { glob: 'mock-worker.js', input: app.packageFolder, output: '/' });
        extend('fileReplacements', { replace: `${base}.ts`, with: `${base}.development.ts` });
      }),
      // msw 3 needs Node 22, which only Angular 22 guarantees.
      addDependency('msw', app.angularMajor >= 22 ? '^3.0.0' : '^2.15.0', asDevelopmentTool),
      addDependency('jose', '^6.0.0', asDevelopmentTool),
    ]);
  };
}
