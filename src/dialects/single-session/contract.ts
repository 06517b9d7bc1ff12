import type { AuthContract } from 'ngx-bearer';

export const singleSession: Partial<AuthContract> = {
  login: ({ username, password }) => ({ url: '/login', body: { account: username, password } }),
  refresh: null,
  logout: null,
  // The server spells the header this way.
  authorize: ({ accessToken }) => ({ Authrization: accessToken }),
  // The JWT has no `exp`, and the server keeps it for a month.
  readTokens: ({ body }) => ({ accessToken: body?.data, expiresIn: 30 * 86_400 }),
  // Its `sub` is the same for everyone.
  readIdentity: ({ claims }) => ({ user: claims, id: claims?.['userUuid'] ?? null }),
};
