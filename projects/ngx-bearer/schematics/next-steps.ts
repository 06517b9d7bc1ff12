import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import type { App } from './options';
import { Project } from './project';
import { Source, quote } from './source';

const HTTP = '@angular/common/http';
const INTERCEPTOR = /\b(HttpInterceptor(Fn)?|HttpHandlerFn)\b/;
const GUARD = /\bCan(Activate(Child)?|Match|Load)(Fn)?\b|\bRouterStateSnapshot\b/;

/** One of the app's own functions or classes. */
interface Declared {
  name: string;
  path: string;
  code: string;
}

/** What a grown app still has to do by hand. The tree is the app as it was before `ng add`. */
export function nextSteps(tree: Tree, app: App): string[] {
  const sources = Source.all(tree, app.sourceRoot);
  const project = new Project(
    tree,
    app,
    sources.map(({ path }) => path),
  );
  const declared = sources.flatMap(declarationsIn);
  const mentions = (name: string): boolean => sources.some(({ file }) => file.text.includes(name));
  const steps = interceptorSteps(project, declared, mentions('skipInterceptors'));

  for (const { name, path, code } of declared) {
    if (!GUARD.test(code) || !/login|authenticated|logged_?in|token/i.test(code)) continue;
    steps.push(`Replace the guard ${name} (${path}) with authGuard, roleGuard or userGuard.`);
  }
  const keys = tokenKeys(project);
  if (keys.length && !mentions('withLegacySession')) {
    steps.push(
      `Once the code that stores ${keys.join(', ')} is gone, add withLegacySession([${keys.map(quote).join(', ')}]) to keep your users signed in.`,
    );
  }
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
  const own = declared.filter(({ name, code }) => listed.includes(name) || INTERCEPTOR.test(code));
  const senders = own.filter(({ code }) => /\bAuthorization\b|\bBearer\b/i.test(code));
  const steps = senders.map(
    ({ name, path }) =>
      `Delete ${name} (${path}) and its provider. It sets an Authorization header, which is now the library's job.`,
  );

  for (const { name, path } of own.filter(
    (each) => !senders.includes(each) && /\b401\b|unauthorized/i.test(each.code),
  )) {
    steps.push(
      `${name} (${path}) handles a 401. Delete any logout or redirect there, and show nothing if isSessionError(error).`,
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

/** The keys in web storage, or in a service around it, that seem to hold a token. A refresh token's comes last. */
function tokenKeys(project: Project): string[] {
  const isStore = (node: ts.Node): boolean => /stor(age|e)$/i.test(node.getText());
  const inCalls = project
    .find(ts.isCallExpression)
    .flatMap(({ expression, arguments: [key] }) =>
      key &&
      ts.isPropertyAccessExpression(expression) &&
      isStore(expression.expression) &&
      /^[gs]et/.test(expression.name.text)
        ? [key]
        : [],
    );
  const inBrackets = project
    .find(ts.isElementAccessExpression)
    .filter(({ expression }) => isStore(expression))
    .map(({ argumentExpression }) => argumentExpression);
  const keys = [...inCalls, ...inBrackets]
    .map((key) => project.follow(key))
    .filter(ts.isStringLiteralLike)
    .map(({ text }) => text)
    .filter((key) => /token|jwt/i.test(key));
  return [...new Set(keys)].sort((a, b) => Number(/refresh/i.test(a)) - Number(/refresh/i.test(b)));
}

function declarationsIn({ file, path }: Source): Declared[] {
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
    path,
    code: each.getText(),
  }));
}
