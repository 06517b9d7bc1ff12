import type { AuthContract } from 'ngx-bearer';

export const singleSession: Partial<AuthContract> = {
  login: ({ username, password }) => ({ url: '/login', body: { account: username, password } }),
  refresh: null,
  logout: null,
  // The server spells the header this way.
  authorize: ({ accessToken }) => ({ Authrization: accessToken }),
  // The server keeps a token for a month, whatever its `exp` says.
  readTokens: ({ body }) => ({ accessToken: body?.data, expiresIn: 30 * 86_400 }),
};
