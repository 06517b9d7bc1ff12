import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCircle } from './tools/no-import-circle.mjs';

const SOURCE = 'projects/ngx-bearer/src';
const PURE = ['contract', 'token', 'access', 'record'];
const BASE = [...PURE, 'config', 'platform', 'hooks'];
const SESSION = [...BASE, 'api', 'storage', 'kinds', 'session', 'renewal'];

/** What each part of the core may import. docs/architecture.md says why. */
const MAY_IMPORT = {
  contract: [],
  token: ['contract'],
  access: ['contract'],
  record: ['contract', 'token', 'access'],
  config: [...PURE, 'hooks'],
  platform: [...PURE, 'hooks'],
  api: BASE,
  storage: BASE,
  kinds: [...BASE, 'api', 'storage'],
  session: SESSION,
  renewal: SESSION,
  interceptor: [...BASE, 'api', 'session'],
  routing: [...BASE, 'session'],
};
const WITH_HTTP = ['contract', 'api', 'interceptor'];
const NOT_A_PEER = '^(?!\\.|@angular/|rxjs$)';

/** What may be got late: the app can make each of these depend on the library. */
const LATE_LOOKUPS = /^(HttpClient|HttpBackend|Router|ErrorHandler)$/;
const NO_LATE_LOOKUP = {
  selector: `CallExpression[callee.property.name=get]:matches([callee.object.name=/injector/i], [callee.object.property.name=/injector/i]):not([arguments.0.name=${LATE_LOOKUPS}])`,
  message: 'Use inject(). A late lookup hides a circle.',
};

const restrict = (files, ...regexes) => ({
  files,
  ignores: ['**/*.spec.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: regexes
          .filter(Boolean)
          .map((regex) => ({ regex, message: 'See docs/architecture.md.' })),
      },
    ],
  },
});

const layers = Object.entries(MAY_IMPORT).map(([part, allowed]) =>
  restrict(
    [`${SOURCE}/core/${part}/*`],
    `^\\.\\./(?!(${allowed.join('|') || '$'})(/|$))`,
    NOT_A_PEER,
    PURE.includes(part) && '^@angular/core',
    part !== 'routing' && '^@angular/router',
    !WITH_HTTP.includes(part) && '^@angular/common/http',
  ),
);

const globals = (...names) => ({
  globals: Object.fromEntries(names.map((name) => [name, 'readonly'])),
});

export default defineConfig(
  globalIgnores([
    '.angular',
    'coverage',
    'dist',
    'site/.vitepress/.temp',
    'site/.vitepress/cache',
    'tmp',
    'test-results',
    'projects/ngx-bearer/assets/*.html',
  ]),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: globals('console', 'process'),
  },
  {
    files: ['projects/ngx-bearer/assets/*.js', 'e2e/harness/public/*.js'],
    languageOptions: globals(
      'addEventListener',
      'importScripts',
      'registration',
      'caches',
      'clients',
      'fetch',
      'AbortSignal',
      'Response',
    ),
  },
  {
    files: ['**/*.ts'],
    extends: [
      js.configs.recommended,
      typescript.configs.recommended,
      angular.configs.tsRecommended,
    ],
    processor: angular.processInlineTemplates,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  {
    files: ['**/*.spec.ts', 'projects/ngx-bearer/spec/**', 'e2e/**', 'bench/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/explicit-function-return-type': 'off',
    },
  },
  layers,
  restrict([`${SOURCE}/core/*.ts`], '^\\.\\./', NOT_A_PEER),
  // A feature reaches the core through its one door, and no other feature at all.
  restrict([`${SOURCE}/features/**`], '^\\.\\./(?!\\.\\./core$)', NOT_A_PEER),
  // Server rendering stands on the cookie session, which has one door too.
  restrict(
    [`${SOURCE}/features/server-rendering/*`],
    '^\\.\\./(?!\\.\\./core$|cookie-session$)',
    NOT_A_PEER,
  ),
  // So do the steps of a form.
  restrict([`${SOURCE}/features/{login,step-up}/*`], '^\\.\\./(?!\\.\\./core$|steps$)', NOT_A_PEER),
  // These use the public API alone, so that they load with their pages.
  restrict(['projects/ngx-bearer/{account,passkeys}/**'], '/src/'),
  // Decisions are pure, so they can be tested as tables.
  restrict(
    [
      `${SOURCE}/core/renewal/policy.ts`,
      `${SOURCE}/core/session/tab-state.ts`,
      `${SOURCE}/features/cookie-session/passage.ts`,
    ],
    '^(?!\\.\\./(contract|record)/)',
  ),
  {
    files: [`${SOURCE}/**/*.ts`],
    ignores: ['**/*.spec.ts'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'local/no-import-circle': 'error', 'no-restricted-syntax': ['error', NO_LATE_LOOKUP] },
  },
  {
    files: [`${SOURCE}/core/{session,renewal}/*.ts`],
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        NO_LATE_LOOKUP,
        {
          selector: 'PropertyDefinition[readonly!=true][key.type!=PrivateIdentifier]',
          message: 'A field of the session is #private or readonly.',
        },
      ],
    },
  },
  // The mock shares no code with the client, so that one can't hide the other's bug.
  restrict(['projects/ngx-bearer/msw/**'], '^(?!\\.|msw$|jose$)', '/src/'),
  restrict(['projects/ngx-bearer/msw/src/rules/**'], '^(?!\\./|jose$)'),
  restrict(['src/**'], 'projects/'),
  restrict(['src/app/**'], 'projects/|/(lab|backend|dialects)/|msw'),
);
