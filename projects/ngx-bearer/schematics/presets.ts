import { quote } from './source';

/** The presets that are an argument of `withCookieSession`, with their backend's usual port and paths. */
export const COOKIE_BACKENDS: Record<string, { port: number; paths: string[] } | undefined> = {
  cookieSession: { port: 3000, paths: ['/api'] },
  djangoAllauth: { port: 8000, paths: ['/api', '/_allauth', '/accounts'] },
  aspNetIdentityCookie: {
    port: 5000,
    paths: [
      '/api',
      '/login',
      '/logout',
      '/register',
      '/manage',
      '/antiforgery',
      '/confirmEmail',
      '/resendConfirmationEmail',
      '/forgotPassword',
      '/resetPassword',
    ],
  },
  laravelSanctum: {
    port: 8000,
    paths: [
      '/api',
      '/sanctum',
      '/login',
      '/logout',
      '/register',
      '/two-factor-challenge',
      '/forgot-password',
      '/reset-password',
      '/email',
      '/user',
    ],
  },
  springSession: {
    port: 8080,
    paths: ['/api', '/auth/me', '/login', '/logout', '/oauth2', '/webauthn'],
  },
};

export const isCookiePreset = (preset: string): boolean => !!COOKIE_BACKENDS[preset];

/** A real backend's preset has paths that start at its root. */
export function defaultApiUrl(preset = 'standard'): string {
  return isCookiePreset(preset) && preset !== 'cookieSession' ? '/' : '/api';
}

/** The options that say where the token goes, as code. */
export function urlOptions(preset: string, apiUrl: string): string {
  if (preset !== 'jhipster' || !apiUrl.endsWith('/api')) return `apiUrl: ${quote(apiUrl)}`;
  const list = (...paths: string[]): string =>
    `[${paths.map((path) => quote(apiUrl.slice(0, -4) + path)).join(', ')}]`;
  // Its public routes refuse a dead token too.
  const skipped = list(
    '/api/activate',
    '/api/register',
    '/api/account/reset-password',
    '/management/info',
  );
  return `apiUrl: ${list('/api', '/management', '/services')}, skipUrls: ${skipped}`;
}

/** The argument of a preset, as code. */
export function presetOptions(preset: string, loginBy?: string): string {
  if (preset === 'oauth2') return "{ tokenUrl: '/oauth/token', clientId: 'web' }";
  const takesIt = preset === 'djangoAllauth' || preset === 'laravelSanctum';
  return loginBy && takesIt ? `{ loginBy: ${quote(loginBy)} }` : '';
}

/** What is left to do for a preset. */
export const PRESET_NOTES: Record<string, string | undefined> = {
  oauth2: "Set your server's tokenUrl and clientId in oauth2().",
  ruoyi:
    'RuoYi asks for a captcha by default, and the login page has none. Show the image from /captchaImage and pass its code and uuid to login(), or set sys.account.captchaEnabled to false on the server.',
  aspNetIdentityCookie:
    'Add POST /logout and GET /antiforgery/token to your server. See node_modules/ngx-bearer/docs/guides/aspnet.md.',
  laravelSanctum:
    'Set SANCTUM_STATEFUL_DOMAINS=localhost:4200, with no scheme. From Laravel 11, also call $middleware->statefulApi() in bootstrap/app.php.',
  springSession:
    'Add GET /auth/me to your server. See node_modules/ngx-bearer/docs/guides/spring.md.',
};
