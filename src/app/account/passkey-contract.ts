import type { PasskeyContract } from 'ngx-bearer/passkeys';

/** Set your backend's paths. See node_modules/ngx-bearer/docs/passkeys.md. */
export const passkeyContract: PasskeyContract = {
  loginOptions: '/auth/passkeys/login_options',
  login: (credential) => ({ url: '/auth/passkeys/login', body: { credential } }),
  addOptions: '/auth/passkeys/add_options',
  add: (credential, { name }) => ({ url: '/auth/passkeys', body: { credential, name } }),
  list: '/auth/passkeys',
  remove: (id) => ({ url: `/auth/passkeys/${encodeURIComponent(id)}`, method: 'DELETE' }),
};
