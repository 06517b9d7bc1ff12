import { type Rule, type Tree, chain, noop } from '@angular-devkit/schematics';
import ts from 'typescript';
import { addFeature } from './add-feature';
import type { App, Options } from './options';
import { addForms, addPackage, addRoute, appFolder, createMissing, routeList } from './page-edits';
import { type PageFacts, factsFor } from './page-facts';
import { accountFiles, loginFiles, partFiles } from './pages';
import { serverLinesFor } from './server-lines';
import { Source } from './source';

const ROUTES = './account/account.routes';

/**
 * Writes the account's pages and their routes. It replaces no file of the app's.
 *
 * @param todo - Gets what is left to do.
 */
export function addAccount(app: App, options: Options, todo: (line: string) => void): Rule {
  return (tree) => {
    const facts = factsFor({ ...options, account: true }, app);
    if (!facts.account && !facts.passkeys)
      throw new Error('Spring Security has no routes for a sign-up or a password. Try --passkeys');
    const routes = routeList(tree, app);
    if (!routes) throw new Error('the app has no router');
    const folder = appFolder(routes);
    const isFirstRun = !routes.getText().includes(ROUTES);
    if (isFirstRun && tree.exists(`${folder}/account/account.routes.ts`))
      throw new Error(`${folder}/account/account.routes.ts already exists`);

    const hadPasskeys = tree.exists(`${folder}/account/passkey-contract.ts`);
    const gains = isFirstRun || (!!facts.passkeys && !hadPasskeys);
    if (!gains) return undefined;
    const files = { ...loginFiles(facts), ...accountFiles(facts) };
    extendUntouched(tree, folder, files, earlierFacts(options, app));
    if (!tree.exists(`${folder}/login/login.ts`)) delete files['login/login.ts'];
    const kept = createMissing(tree, folder, { ...partFiles(facts), ...files });
    if (kept.length) todo(`These were left as they are: ${kept.join(', ')}.`);
    if (!files['login/login.ts'] || kept.includes(`${folder}/login/login.ts`))
      todo(loginAdvice(facts));
    for (const line of serverLinesFor(facts, { hasMock: app.hasMock || options.mock })) todo(line);

    if (isFirstRun) {
      addRoute(tree, routes, (source) => [
        "path: 'account'",
        // The app may have a page of its own at /account.
        `canMatch: [(_: unknown, segments: ${source.use('UrlSegment', '@angular/router')}[]) => segments.length > 1]`,
        `loadChildren: () => import('${ROUTES}')`,
      ]);
    }
    return chain([
      addForms(),
      facts.totp ? addPackage('uqr', '^0.1.2') : noop(),
      facts.passkeys ? addPackage('@simplewebauthn/browser', '^14.0.0') : noop(),
      facts.account === 'standardAccount' ? addStandardSteps(app) : noop(),
      facts.stepUp
        ? chain([addFeature(app, 'withStepUp', 'ngx-bearer'), addDialog(app, folder)])
        : noop(),
    ]);
  };
}

/** What `ng add` and an earlier run may have written the pages by. */
function earlierFacts(options: Options, app: App): PageFacts[] {
  return [false, true].map((account) => factsFor({ ...options, account, passkeys: false }, app));
}

/** A generated page that nobody has edited gains the links to the new ones. */
function extendUntouched(
  tree: Tree,
  folder: string,
  files: Record<string, string>,
  earlier: PageFacts[],
): void {
  const written = earlier.map((facts) => ({ ...loginFiles(facts), ...accountFiles(facts) }));
  for (const [name, text] of Object.entries(files)) {
    const path = `${folder}/${name}`;
    const isUntouched =
      tree.exists(path) && written.some((each) => each[name] === tree.readText(path));
    if (isUntouched && tree.readText(path) !== text) tree.overwrite(path, text);
  }
}

function loginAdvice({ account, passkeys }: PageFacts): string {
  const links =
    'links to /account/sign-up and /account/forgot-password, with queryParamsHandling="preserve"';
  const button = 'a button that calls signIn() of injectPasskeys(passkeyContract)';
  return `Give your login page ${[account ? links : [], passkeys ? button : []].flat().join(', and ')}.`;
}

function authCall(tree: Tree, app: App): [Source, ts.CallExpression] {
  for (const source of Source.all(tree, app.sourceRoot)) {
    const [call] = source.calls('provideAuth', 'ngx-bearer');
    if (call) return [source, call];
  }
  throw new Error('provideAuth() is outside the source folder');
}

/** The standard contract knows no second factor or step-up by itself. */
function addStandardSteps(app: App): Rule {
  return (tree) => {
    const [source, { arguments: given }] = authCall(tree, app);
    if (source.localName('standardSteps', 'ngx-bearer/contracts')) return;
    const steps = `${source.use('standardSteps', 'ngx-bearer/contracts')}()`;
    const [cookieSession] = source.calls('withCookieSession', 'ngx-bearer');
    const [config] = given;
    const contract = source
      .find(ts.isPropertyAssignment, config)
      .find(({ name }) => name.getText() === 'contract')?.initializer;
    if (cookieSession) source.append(cookieSession.arguments, steps);
    else if (contract && ts.isObjectLiteralExpression(contract))
      source.append(contract.properties, `...${steps}`);
    else if (ts.isObjectLiteralExpression(config))
      source.append(config.properties, `contract: ${steps}`);
    else throw new Error("provideAuth()'s options are not a plain object");
    source.save();
  };
}

function addDialog(app: App, folder: string): Rule {
  return (tree) => {
    const [source, call] = authCall(tree, app);
    const module = source.pathTo(`${folder}/account/provide-step-up-dialog`);
    if (source.localName('provideStepUpDialog', module)) return;
    if (!ts.isArrayLiteralExpression(call.parent))
      throw new Error('provideAuth() is not in a list of providers');
    source.append(call.parent.elements, `${source.use('provideStepUpDialog', module)}()`);
    source.save();
  };
}
