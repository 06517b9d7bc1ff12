import { type Reply, type Wire } from 'ngx-bearer';
import type { AccountContract, AccountRequest, TotpFacts } from '../account-contract';

const API = '/_allauth/browser/v1';
const FACTORS = `${API}/account/authenticators`;

/** allauth answers a guest's success with 401. Some of its settings sign the user in. */
const FROM_A_LINK: Partial<AccountRequest> = {
  maySignIn: true,
  alsoRead: [401],
  read: ({ status }) => (status === 401 ? 'done' : null),
};

const FIELDS: Record<string, string | undefined> = {
  current_password: 'currentPassword',
  new_password: 'password',
};

/** django-allauth's headless routes. Its links carry `key`. Only a signed-in user can ask for a new confirmation. */
export function djangoAllauthAccount(): AccountContract {
  return {
    signUp: (body) => ({ url: `${API}/auth/signup`, body }),
    verifyEmail: (body) => ({ url: `${API}/auth/email/verify`, body, ...FROM_A_LINK }),
    resendVerification: (body) => ({
      url: `${API}/account/email`,
      method: 'PUT',
      body,
      authorized: true,
    }),
    // A reset by code answers with 401.
    forgotPassword: (body) => ({
      url: `${API}/auth/password/request`,
      body,
      alsoRead: [401],
      read: () => 'done',
    }),
    resetPassword: (body) => ({ url: `${API}/auth/password/reset`, body, ...FROM_A_LINK }),
    changePassword: ({ currentPassword, password, ...rest }) => ({
      url: `${API}/account/password/change`,
      body: { current_password: currentPassword, new_password: password, ...rest },
      fieldOf: (name) => FIELDS[name],
    }),
    totp: {
      // The authenticator's own route makes a new secret at each GET.
      load: () => ({
        url: FACTORS,
        method: 'GET',
        read: ({ body }) => ({ isOn: body.data.some(({ type }: Wire) => type === 'totp') }),
      }),
      begin: () => ({
        url: `${FACTORS}/totp`,
        method: 'GET',
        alsoRead: [404],
        read: ({ status, body }) =>
          status === 404
            ? { isOn: false, key: body?.meta?.secret, uri: body?.meta?.totp_url }
            : { isOn: true },
      }),
      confirm: (body) => ({
        url: `${FACTORS}/totp`,
        body,
        // The factor is on, whether or not its codes can be had now.
        read: (_, send) =>
          send({ url: `${FACTORS}/recovery-codes`, method: 'GET' }).then(codesIn, () => ({})),
      }),
      turnOff: () => ({ url: `${FACTORS}/totp`, method: 'DELETE' }),
      newRecoveryCodes: () => ({ url: `${FACTORS}/recovery-codes`, read: codesIn }),
    },
  };
}

function codesIn({ body }: Reply): TotpFacts {
  return { recoveryCodes: body?.data?.unused_codes };
}
