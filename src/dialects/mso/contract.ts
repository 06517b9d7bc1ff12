import { type AuthContract, standardContract } from 'ngx-bearer';

export const mso: Partial<AuthContract> = {
  login: ({ username, password }) => ({
    url: '/movies/person/exsit',
    form: { userName: username, passWord: password },
  }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ Authorization: `mso ${accessToken}` }),
  readTokens: (reply) =>
    standardContract.readTokens({ ...reply, body: reply.body?.data?.accessToken }),
  readIdentity: ({ claims, login }) => ({ user: login?.data?.person, id: claims?.['unique_name'] }),
  // Away from the login, code -1 only means that nothing was found.
  classify(reply, call) {
    const refused =
      call === 'login'
        ? Number(reply.body?.code) === -1
        : reply.status === 200 && reply.body === null;
    return refused ? 'unauthenticated' : standardContract.classify(reply);
  },
};
