import { type AuthContract, standardContract } from 'ngx-bearer';

export const redis: Partial<AuthContract> = {
  login: ({ username, password }) => ({ url: '/login', form: { account: username, password } }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ token: accessToken }),
  // The JWT's `exp` is decades away, but the server drops the token after two hours.
  readTokens: ({ body }) => ({ accessToken: body?.data?.token, expiresIn: 7200 }),
  readIdentity: ({ claims, login }) => ({ user: login?.data?.user, id: claims?.['jti'] }),
  classify: (reply) =>
    Number(reply.body?.code) === -1 ? 'unauthenticated' : standardContract.classify(reply),
};
