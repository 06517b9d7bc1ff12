// What the library adds to a minimal production app, and that unused parts add nothing.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { partsOf } from './parts.mjs';

const BUDGET = 16_750;

/** A string that only that part holds. */
const MARKERS = {
  withIdleTimeout: 'pointermove',
  withRefreshWorker: 'refresh-worker.js',
  withReauthentication: 'holdMs',
  withSessionStore: /await \w+\.read\(\)\?\?null/,
  HasRole: 'hasRoleElse',
  HasPermission: 'hasPermissionElse',
  oauth2: 'grant_type',
  simpleJwt: 'token_not_valid',
  jhipster: 'id_token',
  aspNetIdentity: '/manage/info',
  laravelJwt: '"/auth/me"',
  ruoyi: '/getInfo',
};
const DEV_MESSAGES =
  /called twice|List authInterceptor|is no rule|pass a promise|without a token|will carry no token|found no token|Try this in|captcha|JSON with the keys|has no field|kept in memory|ngx-bearer-restoring|devtools|Guard refused/;

function build(app) {
  execSync(`ng build size --browser tools/size/apps/${app}.ts --output-path tmp/size/${app}`);
  return readFileSync(`tmp/size/${app}/browser/main.js`, 'utf8').replace(
    /\n\/\/# sourceMappingURL.*/,
    '',
  );
}

const gzipped = (input) => execSync('gzip -9', { input }).length;
const markersIn = (code) =>
  Object.keys(MARKERS).filter((name) => code.split(MARKERS[name]).length > 1);

const [baseline, core, onePreset, everything, traced] = [
  'baseline',
  'core',
  'one-preset',
  'everything',
  'traced',
].map(build);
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
  'with every other feature, directive and preset': gzipped(everything) - baselineBytes,
});

assert.deepEqual(markersIn(everything), Object.keys(MARKERS));
assert.deepEqual(markersIn(core), []);
assert.deepEqual(markersIn(onePreset), ['simpleJwt']);
assert.ok(
  !DEV_MESSAGES.test(everything),
  'A dev-mode or server-only text is in the production bundle.',
);
assert.match(traced, /Guard refused/);
assert.deepEqual(readdirSync('tmp/size/everything/browser'), ['main.js', 'main.js.map']);
assert.ok(added <= BUDGET, `The library adds ${added} bytes, and the budget is ${BUDGET}.`);
