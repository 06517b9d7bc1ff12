import { AuthError, type AuthRequest, type Reply, type Wire } from 'ngx-bearer';
import type { AccountContract, TotpFacts } from '../account-contract';

type Send = (request: AuthRequest) => Promise<Reply>;

const TWO_FACTOR = '/user/two-factor-authentication';
const CODES = '/user/two-factor-recovery-codes';

/** Fortify wants a new password twice. A form that has one field sends it as both. */
const confirmed = (fields: Wire): Wire => ({ password_confirmation: fields.password, ...fields });

/**
 * Laravel Fortify's routes. The confirmation's link carries `id`, `hash`, `expires` and `signature`, and
 * needs its user's session. The reset's carries `token` and `email`.
 */
export function laravelFortifyAccount(): AccountContract {
  return {
    signUp: (fields) => ({ url: '/register', body: confirmed(fields) }),
    verifyEmail: ({ id, hash, expires, signature }) => ({
      url: `/email/verify/${[id, hash].map(asSegment).join('/')}`,
      method: 'GET',
      // The signature covers the query as it was written.
      params: { expires, signature },
    }),
    resendVerification: (body) => ({
      url: '/email/verification-notification',
      body,
      read: ({ status }) => (status === 204 ? 'done' : null),
    }),
    forgotPassword: '/forgot-password',
    resetPassword: (fields) => ({ url: '/reset-password', body: confirmed(fields) }),
    changePassword: ({ currentPassword, ...rest }) => ({
      url: '/user/password',
      method: 'PUT',
      body: confirmed({ current_password: currentPassword, ...rest }),
      fieldOf: (name) => (name === 'current_password' ? 'currentPassword' : undefined),
    }),
    totp: {
      load: () => ({
        url: '/api/user',
        method: 'GET',
        read: ({ body }) => ({
          isOn: !!(body?.two_factor_confirmed_at ?? body?.two_factor_enabled),
        }),
      }),
      begin: (body) => ({
        url: TWO_FACTOR,
        body,
        read: async (_, send) => ({ uri: (await get('/user/two-factor-qr-code', send)).url }),
      }),
      confirm: (body) => ({
        url: '/user/confirmed-two-factor-authentication',
        body,
        // The factor is on, whether or not its codes can be had now.
        read: (reply, send) => readCodes(reply, send).catch(() => ({})),
      }),
      turnOff: () => ({ url: TWO_FACTOR, method: 'DELETE' }),
      newRecoveryCodes: () => ({ url: CODES, read: readCodes }),
    },
  };
}

/** A link's value must not lead the call to another path. */
function asSegment(value: unknown): string {
  if (typeof value === 'string' && /^[\w-]+$/.test(value)) return value;
  throw new AuthError('rejected', ngDevMode && 'The link lacks its id or its hash.');
}

async function readCodes(_: Reply, send: Send): Promise<TotpFacts> {
  return { recoveryCodes: await get(CODES, send) };
}

async function get(url: string, send: Send): Promise<Wire> {
  const reply = await send({ url, method: 'GET' });
  if (reply.status >= 400) throw new AuthError('rejected', null, { reply });
  return reply.body;
}
