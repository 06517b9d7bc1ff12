import { type AuthContract, standardContract } from 'ngx-bearer';

export const blog: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ token: accessToken }),
  // The JWT says 60 seconds, but the server accepts it for 300.
  readTokens: ({ body }) => ({ accessToken: body?.data, expiresIn: 300 }),
  classify(reply, call) {
    const message = reply.status === 200 && Number(reply.body?.code) === 400 && reply.body.msg;
    if (message === 'not signed in' || (message && call === 'login')) return 'unauthenticated';
    return message === 'not your post' ? 'forbidden' : standardContract.classify(reply);
  },
};
