import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { noImportCircle } from './tools/no-import-circle.mjs';

const PURE = ['contract', 'token', 'access', 'record'];
const BASE = [...PURE, 'config', 'platform'];

/** What each part of the library may import. docs/architecture.md says why. */
const MAY_IMPORT = {
  contract: [],
  token: ['contract'],
  access: ['contract'],
  record: ['contract', 'token', 'access'],
  config: PURE,
  platform: PURE,
  storage: BASE,
  api: BASE,
  session: [...BASE, 'storage', 'api'],
  interceptor: [...BASE, 'api', 'session'],
  routing: [...BASE, 'session'],
  directives: [...BASE, 'session'],
  features: [...BASE, 'session', 'interceptor', 'routing'],
  'cookie-session': [...BASE, 'storage', 'api', 'session', 'interceptor'],
  'external-login': [...BASE, 'storage', 'api', 'session', 'routing', 'cookie-session'],
  fetch: [...BASE, 'api', 'session', 'interceptor'],
  reauthentication: [...BASE, 'session', 'interceptor', 'routing'],
  'refresh-worker': [...BASE, 'storage', 'api', 'session'],
  tracing: [...BASE, 'storage', 'api', 'session', 'interceptor', 'routing'],
};

const WITHOUT_HTTP = [
  'token',
  'access',
  'record',
  'config',
  'platform',
  'storage',
  'session',
  'routing',
  'directives',
];
const WITHOUT_ROUTER = [
  ...BASE,
  'storage',
  'api',
  'session',
  'interceptor',
  'fetch',
  'cookie-session',
  'refresh-worker',
  'directives',
];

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
    [`projects/ngx-bearer/src/${part}/*`],
    `^\\.\\./(?!(${allowed.map((name) => (name === 'session' ? 'session$' : `${name}/`)).join('|') || '$'}))`,
    '^(?!\\.|@angular/|rxjs$)',
    PURE.includes(part) && '^@angular/core',
    WITHOUT_ROUTER.includes(part) && '^@angular/router',
    WITHOUT_HTTP.includes(part) && '^@angular/common/http',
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
  restrict(['projects/ngx-bearer/src/*.ts'], '/session/'),
  // Decisions are pure, so they can be tested as tables.
  restrict(
    ['projects/ngx-bearer/src/session/decisions/*'],
    '^(?!\\./|\\.\\./auth-event$|\\.\\./\\.\\./(contract/|token/|access/|record/))',
  ),
  {
    files: ['projects/ngx-bearer/src/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'local/no-import-circle': 'error' },
  },
  {
    files: ['projects/ngx-bearer/src/session/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'PropertyDefinition[readonly!=true][key.type!=PrivateIdentifier]',
          message: 'A field in session/ is #private or readonly.',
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
