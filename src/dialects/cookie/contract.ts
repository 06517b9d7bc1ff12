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
    permissions: claims?.['authorities'],
  }),
  // Every error is a 500, and only some of them are outages.
  classify(reply) {
    const message = reply.status === 500 && reply.body?.message;
    if (message === 'Please sign in' || message === 'Login failed') return 'unauthenticated';
    return message === 'Access denied' ? 'forbidden' : standardContract.classify(reply);
  },
};
