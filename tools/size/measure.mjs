// What the library adds to a minimal production app, and that unused parts add nothing.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { partsOf } from './parts.mjs';

const LIMIT = 25_000;

/** A string that only that part holds. */
const MARKERS = {
  withIdleTimeout: 'pointermove',
  withRefreshWorker: 'refresh-worker.js',
  withReauthentication: 'holdMs',
  withCookieSession: '"/auth/logout"}),profile:',
  withExternalLogin: 'checkState',
  withStepUp: 'user-left',
  injectAuthCalls: 'keepSecret',
  withGuestRetry: /"GET"\|\|\w+\(\)\?/,
  withUserInitializer: 'failedIn',
  withReloadOnUserChange: 'beforeunload',
  onUserLeft: /\{left\$:/,
  withLegacySession: ':moved',
  isSessionError: /instanceof \w+\?\w+\.code==="no-session"/,
  injectLogin: 'Sign in again',
  provideServerAuth: 'own.invalid',
  withTracing: 'Guard refused',
  injectAuthFetch: 'no-cors',
  injectIdleDeadline: /\?\.\(\w+\.session\)\?\?1\/0/,
  withSessionStore: /await \w+\.read\(\)\?\?null/,
  HasRole: 'hasRoleElse',
  HasPermission: 'hasPermissionElse',
  oauth2: 'grant_type:"password"',
  simpleJwt: 'token_not_valid',
  jhipster: 'id_token',
  aspNetIdentity: '/manage/info',
  laravelJwt: '"/auth/refresh"',
  djangoAllauth: '_allauth',
  aspNetIdentityCookie: 'useCookies',
  laravelSanctum: 'sanctum',
  springSession: 'anonymousUser',
  ruoyi: '/getInfo',
};
const DEV_MESSAGES =
  /called twice|List authInterceptor|is no rule|pass a promise|without a token|will carry no token|found no token|Try this in|captcha|JSON with the keys|has no field|kept in memory|ngx-bearer-restoring|devtools|has no token|must be a (list|path|URL|function)|call the preset|without a CSRF/;

function codeOf(app, file) {
  return readFileSync(`tmp/size/${app}/browser/${file}`, 'utf8').replace(
    /\n\/\/# sourceMappingURL.*/,
    '',
  );
}

function build(app) {
  execSync(`ng build size --browser tools/size/apps/${app}.ts --output-path tmp/size/${app}`);
  return codeOf(app, 'main.js');
}

const gzipped = (input) => execSync('gzip -9', { input }).length;
const markersIn = (code) =>
  Object.keys(MARKERS).filter((name) => code.split(MARKERS[name]).length > 1);

const [baseline, core, onePreset, everything, traced, cookieSession, externalLogin] = [
  'baseline',
  'core',
  'one-preset',
  'everything',
  'traced',
  'cookie-session',
  'external-login',
].map(build);

// An app whose account routes are lazy. What main.js imports is in the first load too.
const lazyMain = build('lazy-account');
const chunks = readdirSync('tmp/size/lazy-account/browser').filter((name) =>
  /^chunk.*js$/.test(name),
);
const chunksWhere = (isEager) =>
  chunks
    .filter((name) => new RegExp(`(from|import)"./${name}"`).test(lazyMain) === isEager)
    .map((name) => codeOf('lazy-account', name))
    .join('');
const [firstLoad, accountChunk] = [chunksWhere(true) + lazyMain, chunksWhere(false)];

const baselineBytes = gzipped(baseline);
const coreBytes = gzipped(core);
const added = coreBytes - baselineBytes;

// A part's cost is what the bundle loses when that part's text is cut out of it.
const parts = partsOf(core, 'tmp/size/core/browser/main.js.map');
const without = (keep) =>
  gzipped(
    core
      .split('')
      .filter((_, index) => keep(parts[index]))
      .join(''),
  );
const costs = [...new Set(parts)]
  .filter(Boolean)
  .map((part) => [part, coreBytes - without((other) => other !== part)]);
console.table({
  ...Object.fromEntries(costs.sort((a, b) => b[1] - a[1])),
  'Angular code that it pulls in, and set-up': without((part) => !part) - baselineBytes,
  'total, gzip -9': added,
  'with one preset': gzipped(onePreset) - baselineBytes,
  'with withTracing': gzipped(traced) - baselineBytes,
  'with withCookieSession': gzipped(cookieSession) - baselineBytes,
  'with withExternalLogin': gzipped(externalLogin) - baselineBytes,
  'with every feature, directive and preset': gzipped(everything) - baselineBytes,
  'first load, with lazy account routes': gzipped(firstLoad) - baselineBytes,
  'their chunk: ngx-bearer/account with a preset': gzipped(accountChunk),
});

assert.deepEqual(markersIn(everything), Object.keys(MARKERS));
assert.deepEqual(markersIn(core), []);
assert.deepEqual(markersIn(onePreset), ['simpleJwt']);
assert.deepEqual(markersIn(traced), ['withTracing']);
assert.deepEqual(markersIn(cookieSession), ['withCookieSession']);
assert.deepEqual(markersIn(externalLogin), ['withExternalLogin']);
for (const marker of ['resendVerification', 'non_field_errors', 'ngx-bearer:link']) {
  assert.ok(accountChunk.includes(marker) && !firstLoad.includes(marker), `${marker} is not lazy.`);
}
assert.ok(
  !DEV_MESSAGES.test(everything),
  'A dev-mode or server-only text is in the production bundle.',
);
assert.deepEqual(readdirSync('tmp/size/everything/browser'), ['main.js', 'main.js.map']);
assert.ok(added <= LIMIT, `The library adds ${added} bytes, and the limit is ${LIMIT}.`);
