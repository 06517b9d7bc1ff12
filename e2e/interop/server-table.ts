import { django } from './django';
import { BOOT_3, BOOT_4, allauth, aspNet, laravel, spring } from './launchers';
import { oauth2Listener } from './oauth2-server';

export interface RealServer {
  name: string;
  start(servers, appOrigin: string): Promise<string>;
  /** The login app's set-up. */
  setup: object;
  /** What it says to a wrong password. */
  message?: string;
  csrfCookie?: string;
  /** A GET that ends every session. Default: /end-sessions. */
  endPath?: string;
  /** False: nothing that it sends names the user. */
  namesUser?: boolean;
  /** The flows that it lacks, each with the reason. */
  lacks?: Record<string, string>;
}

const NO_CSRF = { 'a stale CSRF token': 'a Bearer token needs none' };
const STATELESS = {
  ...NO_CSRF,
  'a session that the server ended': 'its JWT is good until it expires',
};
const LIFETIME = { LIFETIME_SECONDS: 300 };
const oauth = (presetOptions: object) => ({
  tokenPreset: 'oauth2',
  presetOptions: { tokenUrl: '/token', clientId: 'web', scope: 'read write', ...presetOptions },
  config: { apiUrl: '/api' },
});
const cookies = (cookiePreset: string) => ({ cookiePreset, config: { apiUrl: '/' } });

export const REAL_SERVERS: RealServer[] = [
  {
    name: 'SimpleJWT',
    start: (servers) => django()(servers, 300),
    setup: { tokenPreset: 'simpleJwt', config: { apiUrl: '/api' } },
    message: 'No active account found with the given credentials',
    endPath: '/api/accounts/deactivate',
    lacks: NO_CSRF,
  },
  {
    name: 'oauth2-server',
    start: (servers) => servers.listen(oauth2Listener(true, 300)),
    setup: oauth({ revokeUrl: '/revoke' }),
    message: 'Invalid grant: user credentials are invalid',
    namesUser: false,
    lacks: NO_CSRF,
  },
  {
    name: 'FastAPI',
    start: (servers) =>
      servers.launch('/usr/bin/python3', ['e2e/interop/fastapi_server.py'], LIFETIME),
    setup: oauth({}),
    message: 'Incorrect username or password',
    lacks: STATELESS,
  },
  {
    name: 'NestJS',
    start: (servers) => servers.launch(process.execPath, ['e2e/interop/nest-server.mjs'], LIFETIME),
    setup: {
      config: {
        apiUrl: '/api',
        paths: { profile: '/auth/profile' },
        contract: { refresh: null, logout: null },
      },
    },
    message: 'Unauthorized',
    lacks: STATELESS,
  },
  {
    name: 'ASP.NET Core Identity with tokens',
    start: aspNet,
    setup: { tokenPreset: 'aspNetIdentity', config: { apiUrl: '/' } },
    message: 'Wrong email or password.',
    lacks: {
      ...NO_CSRF,
      'a session that the server ended':
        'it checks the account only at a refresh, which has a test of its own',
    },
  },
  {
    name: "Spring's resource server on JHipster's routes",
    start: (servers) => spring(servers, BOOT_4, 'JwtServer'),
    setup: { tokenPreset: 'jhipster', config: { apiUrl: '/api' } },
    message: 'Bad credentials',
    lacks: NO_CSRF,
  },
  {
    name: 'django-allauth',
    start: allauth,
    setup: cookies('djangoAllauth'),
    message: 'The username and/or password you specified are not correct.',
    csrfCookie: 'csrftoken',
    lacks: { 'remember: false, across a browser restart': 'its headless login has no such field' },
  },
  {
    name: 'ASP.NET Core Identity with cookies',
    start: aspNet,
    setup: cookies('aspNetIdentityCookie'),
    message: 'Wrong email or password.',
    csrfCookie: 'XSRF-TOKEN',
  },
  {
    name: 'Laravel',
    start: laravel,
    setup: cookies('laravelSanctum'),
    message: 'These credentials do not match our records.',
    csrfCookie: 'XSRF-TOKEN',
  },
  ...[BOOT_3, BOOT_4].map((version) => ({
    name: `Spring Boot ${version}`,
    start: (servers) => spring(servers, version, 'SessionServer'),
    setup: { ...cookies('springSession'), useFetch: version === BOOT_4 },
    csrfCookie: 'XSRF-TOKEN',
  })),
];
