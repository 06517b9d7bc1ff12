import { type AuthContract, standardContract } from 'ngx-bearer';

export const koa: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ Authorization: accessToken }),
  readIdentity: ({ claims }) => ({ user: claims, roles: claims?.['admin'] ? 'admin' : [] }),
  readMessage: ({ body }) => body?.message ?? body?.data,
  classify(reply, call) {
    const { code, status, message } = reply.body ?? {};
    if (call === 'login' && Number(code) === 1) return 'unauthenticated';
    if (Number(status) === 401)
      return /not an administrator/.test(message) ? 'forbidden' : 'unauthenticated';
    return standardContract.classify(reply);
  },
};
