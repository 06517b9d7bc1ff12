import ts from 'typescript';
import { routesToLogin } from './add-login-page';
import type { Source } from './source';

const HTTP = '@angular/common/http';

/** What a grown app still has to do by hand. `sources` are its files as they were before `ng add`. */
export function nextSteps(sources: Source[]): string[] {
  const interceptors = findInterceptors(sources);
  const others = interceptors.filter(({ sendsToken }) => !sendsToken).map(({ name }) => name);
  const steps = interceptors
    .filter(({ sendsToken }) => sendsToken)
    .map(
      ({ name, path }) =>
        `Delete ${name} (${path}) and its provider. It sets an Authorization header, which is now the library's job.`,
    );
  if (others.length && !sources.some(({ file }) => file.text.includes('skipInterceptors'))) {
    steps.push(
      `The login and refresh calls also pass through ${others.join(', ')}. If that would show a toast or change their URL, set skipInterceptors: true in provideAuth().`,
    );
  }
  const login = sources.find(routesToLogin);
  if (login && !login.localName('guestGuard', 'ngx-bearer')) {
    steps.push(
      `No login page was added, since ${login.path} has a login route. Put guestGuard on that route, call AuthService.login() from your page, and delete the page's own navigation.`,
    );
  }
  return steps;
}

interface Interceptor {
  name: string;
  path: string;
  sendsToken: boolean;
}

/** The app's own functions and classes that have an interceptor's type, or are in a list of them. */
function findInterceptors(sources: Source[]): Interceptor[] {
  const listed = sources
    .flatMap((source) =>
      source.calls('withInterceptors', HTTP).flatMap((call) => source.find(ts.isIdentifier, call)),
    )
    .map(({ text }) => text);

  return sources.flatMap((source) =>
    declarationsIn(source).flatMap((declaration) => {
      const [name, code] = [declaration.name?.getText() ?? '', declaration.getText()];
      const isList =
        ts.isVariableDeclaration(declaration) &&
        /^\[/.test(declaration.initializer?.getText() ?? '');
      const isInterceptor =
        listed.includes(name) || /\b(HttpInterceptor(Fn)?|HttpHandlerFn)\b/.test(code);
      return isInterceptor && !isList
        ? [{ name, path: source.path, sendsToken: /\bAuthorization\b|\bBearer\b/i.test(code) }]
        : [];
    }),
  );
}

function declarationsIn(source: Source): ts.NamedDeclaration[] {
  return source.file.statements.flatMap((statement): ts.NamedDeclaration[] => {
    if (ts.isVariableStatement(statement)) return [...statement.declarationList.declarations];
    return ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement)
      ? [statement]
      : [];
  });
}
