import {
  type AuthContract,
  type Call,
  type CookieContract,
  type Reply,
  type Verdict,
  standardContract,
} from 'ngx-bearer';

const ID_CLAIM = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/nameidentifier';

/** The server's `detail` is the name of a `SignInResult`. */
const RESULTS = new Map([
  ['Failed', { reason: 'wrong-password', message: 'Wrong email or password.' }],
  ['LockedOut', { reason: 'locked-out', message: 'This account is locked. Try again later.' }],
  [
    'NotAllowed',
    {
      reason: 'not-confirmed',
      message: 'This account may not sign in yet. Confirm your email address first.',
    },
  ],
  [
    'RequiresTwoFactor',
    { reason: 'step-required', message: 'Enter the code from your authenticator app.' },
  ],
]);

/**
 * ASP.NET Core Identity's API endpoints (`MapIdentityApi`). `username` is accepted for `email`.
 * After a refused login, `error.reply.body.detail` says why, as in `'LockedOut'`.
 */
export function aspNetIdentity(): Partial<AuthContract> {
  return {
    login: ({ username, ...rest }) => ({ url: '/login', body: { email: username, ...rest } }),
    refresh: ({ refreshToken }) => ({ url: '/refresh', body: { refreshToken } }),
    logout: null,
    profile: () => ({ url: '/manage/info' }),
    readIdentity: (from) => ({
      ...standardContract.readIdentity(from),
      id: from.claims?.[ID_CLAIM],
    }),
    readMessage,
    readReason,
    readStep: secondFactor('/login'),
    classify,
  };
}

/**
 * The same endpoints with `useCookies`, for `withCookieSession`. They lack two routes, which your
 * server adds: `POST /logout`, and `GET /antiforgery/token`, which sets the cookie `XSRF-TOKEN`.
 */
export function aspNetIdentityCookie(): Partial<CookieContract> {
  return {
    login: ({ username, ...rest }, { remember = true } = {}) => ({
      url: '/login',
      params: { [remember ? 'useCookies' : 'useSessionCookies']: 'true' },
      body: { email: username, ...rest },
    }),
    logout: () => ({ url: '/logout', body: {} }),
    profile: () => ({ url: '/manage/info' }),
    // Each token differs from the last, and a 403 is never about one.
    csrf: { cookie: 'XSRF-TOKEN', header: 'X-XSRF-TOKEN', url: '/antiforgery/token', retryOn: [] },
    readMessage,
    readReason,
    readStep: secondFactor('/login?useCookies=true'),
    classify,
  };
}

/** Each answer is a whole login, to the same address: its query says which cookie to set. */
function secondFactor(defaultUrl: string): AuthContract['readStep'] {
  return ({ body, url }, { username, ...rest } = {}) =>
    body?.detail === 'RequiresTwoFactor'
      ? {
          kind: 'totp',
          methods: ['totp', 'recovery-code'],
          answer: ({ code, recoveryCode }) => ({
            url: url ?? defaultUrl,
            body: {
              email: username,
              ...rest,
              twoFactorCode: code,
              twoFactorRecoveryCode: recoveryCode,
            },
          }),
          // It has one word for a wrong code and a wrong password.
          readMessage: (reply) =>
            reply.body?.detail === 'Failed' ? 'That code is not right.' : undefined,
        }
      : null;
}

/** The cookie or token of a deleted account still works for a while, and `/manage/info` then answers 404. */
function classify(reply: Reply, call?: Call): Verdict | null {
  const isDeleted = call === 'profile' && reply.status === 404 && typeof reply.body !== 'string';
  return isDeleted ? 'unauthenticated' : standardContract.classify(reply);
}

function readMessage(reply: Reply): string | undefined {
  return RESULTS.get(reply.body?.detail)?.message ?? standardContract.readMessage(reply);
}

function readReason({ body }: Reply): string | undefined {
  return RESULTS.get(body?.detail)?.reason;
}
