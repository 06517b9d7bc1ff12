import {
  type CookieContract,
  type LoginStep,
  type Reply,
  type Wire,
  standardContract,
} from 'ngx-bearer';

const SECOND_FACTOR: LoginStep = {
  kind: 'totp',
  methods: ['totp', 'recovery-code'],
  answer: ({ code, recoveryCode }) => ({
    url: '/two-factor-challenge',
    body: { code, recovery_code: recoveryCode },
  }),
  // The session has ended, and its CSRF token with it.
  isOver: ({ status }) => status === 419,
};

const CONFIRM_PASSWORD: LoginStep = {
  kind: 'confirm',
  methods: ['password'],
  answer: ({ password }) => ({ url: '/user/confirm-password', body: { password } }),
};

/** The options of `laravelSanctum`. */
export interface LaravelSanctumOptions {
  /** Fortify's setting `username`. Default: `'email'`, and a second try if the server wants the other. */
  loginBy?: 'email' | 'username';
}

const wantsCode = ({ body }: Reply): boolean => body?.two_factor === true;

/**
 * Laravel with Sanctum's cookie and Fortify's routes, for `withCookieSession`. `apiUrl` is the site's
 * root. `username` is accepted for `email`.
 */
export function laravelSanctum({
  loginBy = 'email',
}: LaravelSanctumOptions = {}): Partial<CookieContract> {
  return {
    login: ({ username, ...rest }, { remember } = {}) => ({
      url: '/login',
      body: { [loginBy]: username, ...rest, ...(remember !== undefined && { remember }) },
    }),
    retryLogin(refusal, sent) {
      const { email, ...rest }: Wire = sent.body ?? {};
      const wantsUsername = refusal.body?.errors?.username && email && !rest.username;
      return wantsUsername ? { ...sent, body: { ...rest, username: email } } : null;
    },
    logout: () => ({ url: '/logout' }),
    profile: () => ({ url: '/api/user' }),
    // Its CSRF cookie is encrypted anew for each reply, so a new value is no reason to try again.
    csrf: {
      cookie: 'XSRF-TOKEN',
      header: 'X-XSRF-TOKEN',
      url: '/sanctum/csrf-cookie',
      retryOn: [419],
    },
    // Unless a request asks for JSON, an ended session gets a redirect or a 500.
    headers: { Accept: 'application/json, text/plain, */*' },
    // Laravel 8's `message` is a stock phrase.
    readMessage: (reply) =>
      (wantsCode(reply) ? 'Enter the code from your authenticator app.' : undefined) ??
      Object.values<Wire>(reply.body?.errors ?? {})[0]?.[0] ??
      standardContract.readMessage(reply),
    readReason: (reply) => (wantsCode(reply) ? 'step-required' : undefined),
    readStep: (reply) => (wantsCode(reply) ? SECOND_FACTOR : null),
    readStepUp: ({ status }) => (status === 423 ? CONFIRM_PASSWORD : null),
    classify(reply, call) {
      // While somebody is signed in, a login is not tried, and redirects to the home page.
      const isRedirected = reply.status === 200 && reply.headers.has('Location');
      const isRefused = call === 'login' && (isRedirected || wantsCode(reply));
      return isRefused ? 'unauthenticated' : standardContract.classify(reply);
    },
  };
}
