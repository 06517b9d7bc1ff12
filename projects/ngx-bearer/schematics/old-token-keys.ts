import ts from 'typescript';
import type { Project } from './project';
import { quote } from './source';

const NO_TOKEN =
  /expir|exp$|time|date|ttl|[_-]at$|tokenat$|type|scope|[cx]srf|^id_?token|fcm|push|device/i;

/** The line on `withLegacySession`, if the app's code stores a token. */
export function legacySessionStep(project: Project): string | undefined {
  const keys = storedKeys(project).filter((key) => /token|jwt/i.test(key) && !NO_TOKEN.test(key));
  const refresh = keys.filter((key) => /refresh/i.test(key));
  const others = keys.filter((key) => !refresh.includes(key));
  const named = others.filter((key) => /access/i.test(key));
  const access = named.length ? named : others;
  if (!keys.length) return undefined;

  const when = `Once the code that stores ${keys.join(', ')} is gone,`;
  if (access.length > 1 || refresh.length > 1) {
    return `${when} give withLegacySession the access token's key and then the refresh token's, to keep your users signed in.`;
  }
  const list = `[${[...access, ...refresh].map(quote).join(', ')}]`;
  const read = access.length ? '' : ', (refreshToken) => ({ refreshToken })';
  return `${when} add withLegacySession(${list}${read}) to keep your users signed in.`;
}

/** The keys in web storage, or in a service around it. */
function storedKeys(project: Project): string[] {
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
    .map(({ text }) => text);
  return [...new Set(keys)];
}
