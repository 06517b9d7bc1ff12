import { type AuthContract, standardContract } from 'ngx-bearer';

export const redirect: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ token: accessToken }),
  // The JWT has no `exp`, and the server keeps it for a day.
  readTokens: ({ body }) => ({ accessToken: body?.token, expiresIn: 86_400 }),
  // Every login gets the same token, so nothing in it tells users apart.
  readIdentity: ({ claims }) => ({ user: claims, id: null }),
  // The browser follows the redirect, so the sign is where the request ended up.
  classify(reply, call) {
    const refused =
      call === 'login' ? Number(reply.body?.code) === 400 : reply.url?.endsWith('/tologin');
    return refused ? 'unauthenticated' : standardContract.classify(reply);
  },
};
