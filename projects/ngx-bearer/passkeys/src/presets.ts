import type { Wire } from 'ngx-bearer';
import type { AccountRequest } from 'ngx-bearer/account';
import type { PasskeyContract } from './passkey-contract';

const ALLAUTH = '/_allauth/browser/v1';
const OF_THE_USER = `${ALLAUTH}/account/authenticators`;

/** django-allauth's headless routes. A passkey is a login, a second factor and a step-up there. */
export function djangoAllauthPasskeys(): PasskeyContract {
  const options = (path: string): AccountRequest<Wire> => ({
    url: `${ALLAUTH}/auth/webauthn/${path}`,
    method: 'GET',
    read: ({ body }) => body.data.request_options,
  });
  return {
    loginOptions: () => options('login'),
    login: (credential) => ({ url: `${ALLAUTH}/auth/webauthn/login`, body: { credential } }),
    addOptions: () => ({
      url: `${OF_THE_USER}/webauthn`,
      method: 'GET',
      params: { passwordless: '' },
      read: ({ body }) => body.data.creation_options,
    }),
    add: (credential, fields) => ({
      url: `${OF_THE_USER}/webauthn`,
      body: { ...fields, credential },
    }),
    list: () => ({
      url: OF_THE_USER,
      method: 'GET',
      read: ({ body }) => body.data.filter(({ type }: Wire) => type === 'webauthn'),
    }),
    remove: (id) => ({
      url: `${OF_THE_USER}/webauthn`,
      method: 'DELETE',
      body: { authenticators: [Number(id)] },
    }),
    stepOptions: ({ kind }) => options(kind === 'confirm' ? 'reauthenticate' : 'authenticate'),
  };
}

/** Spring Security's `webAuthn()`. It has no route that lists passkeys, so your server adds `GET /webauthn/credentials`. */
export function springPasskeys(): PasskeyContract {
  return {
    loginOptions: '/webauthn/authenticate/options',
    login: (body) => ({ url: '/login/webauthn', body }),
    addOptions: '/webauthn/register/options',
    add: (credential, { name }) => ({
      url: '/webauthn/register',
      body: { publicKey: { credential, label: name } },
    }),
    list: '/webauthn/credentials',
    remove: (id) => ({ url: `/webauthn/register/${encodeURIComponent(id)}`, method: 'DELETE' }),
  };
}
