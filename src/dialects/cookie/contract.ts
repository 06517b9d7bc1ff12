import { type AuthContract, standardContract } from 'ngx-bearer';

export const cookie: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  // The server has no logout, so its cookie stays good until it expires.
  logout: null,
  authorize: () => ({}),
  withCredentials: true,
  readIdentity: ({ claims }) => ({
    user: { id: claims?.['jti'], username: claims?.['sub'] },
    id: claims?.['jti'],
    permissions: claims?.['authorities'],
  }),
  // Every error is a 500, and only some of them are outages.
  classify(reply) {
    const message = reply.status === 500 ? `${reply.body?.message}` : '';
    if (/^(JWT |你需要一个权限凭证!$|Login failed$)/.test(message)) return 'unauthenticated';
    return message === '你所具备的权限不足!' ? 'forbidden' : standardContract.classify(reply);
  },
};
