import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { legacySessionStep } from './old-token-keys';
import type { App, Options } from './options';
import { isCookiePreset } from './presets';
import { Project } from './project';
import { Source } from './source';

const HTTP = '@angular/common/http';
const INTERCEPTOR = /\bHttpInterceptor(Fn)?\b/;
const FOR_GUESTS =
  /guest|anonym|(no|not|un)_?(auth|logged|signed)|(logged|signed)_?out|redirectIf/i;
const GUARD = /\bCan(Activate(Child)?|Match|Load)(Fn)?\b|\bRouterStateSnapshot\b/;

/** One of the app's own functions or classes. */
interface Declared {
  name: string;
  path: string;
  code: string;
}

/** What a grown app still has to do by hand. The tree is the app as it was before `ng add`. */
export function nextSteps(tree: Tree, app: App, { preset }: Options): string[] {
  const isCookieSession = app.setUp?.isCookieSession ?? isCookiePreset(preset);
  const sources = Source.all(tree, app.sourceRoot);
  const project = new Project(
    tree,
    app,
    sources.map(({ path }) => path),
  );
  const declared = project.files.flatMap(declarationsIn);
  const mentions = (name: string): boolean => project.files.some(({ text }) => text.includes(name));
  const steps = interceptorSteps(project, declared, mentions('skipInterceptors'));

  for (const { name, path, code } of declared) {
    if (!GUARD.test(code) || !/login|authenticated|logged_?in|token/i.test(code)) continue;
    const isForGuests = FOR_GUESTS.test(name) || app.loginRoute?.guards.includes(name);
    const ours = isForGuests ? 'guestGuard' : 'authGuard, roleGuard or userGuard';
    steps.push(`Replace the guard ${name} (${path}) with ${ours}.`);
  }
  // A cookie session finds its user by itself.
  const legacy = !mentions('withLegacySession') && !isCookieSession && legacySessionStep(project);
  if (legacy) steps.push(legacy);
  const login = app.loginRoute;
  if (login && !mentions('guestGuard')) {
    const url = login.url ? '' : ' Set loginUrl in provideAuth() to its address.';
    steps.push(
      `No login page was added, since ${login.file} has a login route.${url} Put guestGuard on that route, call AuthService.login() from your page, and delete the page's own navigation.`,
    );
  }
  if (mentions('provideServiceWorker(') || mentions('ServiceWorkerModule.register(')) {
    steps.push(
      `If the browser goes to a page of your backend, as for a social login, leave that path out of navigationUrls in ngsw-config.json.`,
    );
  }
  return steps;
}

function interceptorSteps(project: Project, declared: Declared[], areSkipped: boolean): string[] {
  const listed = project
    .find(ts.isCallExpression)
    .filter((call) => project.isImport(call.expression, 'withInterceptors', HTTP))
    .flatMap((call) => project.itemsOf(call.arguments[0]))
    .filter(
      (item) =>
        !project.isImport(item, 'authInterceptor', 'ngx-bearer') && !ts.isFunctionLike(item),
    )
    .map((item) => /^[.(]*([\w$.]+)/.exec(item.getText())?.[1] ?? '');
  const own = declared
    .filter(({ name, code }) => listed.includes(name) || INTERCEPTOR.test(code))
    .map((interceptor) => withHelpers(interceptor, declared));
  const senders = own.filter(({ code }) => /\bAuthorization\b|\bBearer\b/i.test(code));
  const steps = senders.map(
    ({ name, path }) =>
      `Delete ${name} (${path}) and its provider. It sets an Authorization header, which is now the library's job.`,
  );

  for (const { name, path } of own.filter(
    (each) => !senders.includes(each) && /401|unauthorized/i.test(each.code),
  )) {
    steps.push(
      `${name} (${path}) handles a 401. Delete any logout there, keep a redirect for a guest alone, and show nothing if isSessionError(error). See node_modules/ngx-bearer/docs/existing-app.md.`,
    );
  }
  const others = new Set([...listed, ...own.map(({ name }) => name)].filter(Boolean));
  for (const { name } of senders) others.delete(name);
  if (others.size && !areSkipped) {
    steps.push(
      `The login and refresh calls also pass through ${[...others].join(', ')}. If that would show a toast or change their URL, set skipInterceptors: true in provideAuth().`,
    );
  }
  return steps;
}

/** With the code of the functions in its file that it calls. */
function withHelpers(caller: Declared, declared: Declared[]): Declared {
  const helpers = declared.filter(
    ({ name, path }) => path === caller.path && name && caller.code.includes(`${name}(`),
  );
  return { ...caller, code: [caller, ...helpers].map(({ code }) => code).join('\n') };
}

function declarationsIn(file: ts.SourceFile): Declared[] {
  const declarations = file.statements.flatMap((statement): ts.NamedDeclaration[] => {
    if (ts.isVariableStatement(statement)) {
      return statement.declarationList.declarations.filter(
        ({ initializer }) => !/^[[{]/.test(initializer?.getText() ?? '{'),
      );
    }
    return ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)
      ? [statement]
      : [];
  });
  return declarations.map((each) => ({
    name: each.name?.getText() ?? '',
    path: file.fileName,
    code: each.getText(),
  }));
}
