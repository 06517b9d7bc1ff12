import ts from 'typescript';
import type { SetUp } from './options';
import { type Project, findIn } from './project';

/** Reads the app's `provideAuth` call, if it has one. */
export function readSetUp(project: Project): SetUp | undefined {
  const call = project
    .find(ts.isCallExpression)
    .find((each) => project.isImport(each.expression, 'provideAuth', 'ngx-bearer'));
  if (!call?.arguments.length) return undefined;
  const [given, ...features] = call.arguments.map((each) => project.follow(each));
  const config = project.follow(project.resultOf(given) ?? given);
  const field = (name: string): ts.Node | undefined => {
    const value = ts.isObjectLiteralExpression(config) && project.fieldIfSure(config, name);
    return value ? project.follow(value) : undefined;
  };

  const cookieSession = features
    .flatMap((feature) => project.itemsOf(feature))
    .find((feature) => project.isCallOf(feature, 'withCookieSession', 'ngx-bearer'));
  const contract = cookieSession ? cookieSession.arguments[0] : field('contract');
  const [apiUrl] = [field('apiUrl') ?? []].flat().flatMap((urls) => project.itemsOf(urls));
  const text = contract?.getText().replace(/\s|(\.\.\.)?standardSteps\(\)/g, '') ?? '';
  const isCookieMode = /^{withCredentials:true,*}$/.test(text);
  const plain = cookieSession ? 'cookieSession' : 'standard';
  const named = contract && text ? presetIn(project, contract) : plain;
  return {
    preset: isCookieMode ? 'cookieMode' : named,
    apiUrl: apiUrl && ts.isStringLiteralLike(apiUrl) ? apiUrl.text : undefined,
    isCookieSession: !!cookieSession,
    loginBy: /loginBy:['"](email|username)/.exec(text)?.[1] as SetUp['loginBy'],
  };
}

function presetIn(project: Project, contract: ts.Node): string {
  const preset = findIn(project.follow(contract), ts.isCallExpression)
    .map(({ expression }) => expression)
    .find((name) => project.isImport(name, name.getText(), 'ngx-bearer/contracts'));
  return preset && preset.getText() !== 'standardSteps' ? preset.getText() : 'own';
}
