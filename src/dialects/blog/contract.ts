import { type AuthContract, standardContract } from 'ngx-bearer';

export const blog: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ token: accessToken }),
  // The JWT says 60 seconds, but the server accepts it for 300.
  readTokens: ({ body }) => ({ accessToken: body?.data, expiresIn: 300 }),
  readIdentity: ({ claims }) => ({ user: claims, id: claims?.['userId'] }),
  classify(reply, call) {
    const message = reply.status === 200 && Number(reply.body?.code) === 400 && reply.body.msg;
    if (message === 'Not logged in' || (message && call === 'login')) return 'unauthenticated';
    return message === 'No permission to modify' ? 'forbidden' : standardContract.classify(reply);
  },
};
