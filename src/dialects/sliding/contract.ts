import { type AuthContract, type Tokens, standardContract } from 'ngx-bearer';

// Only the login's token is a JWT. A renewed one is encrypted, so it does not tell its lifetime.
const lasting30s = (accessToken: string | null): Tokens | null =>
  accessToken ? { accessToken, expiresIn: 30 } : null;

export const sliding: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  profile: () => ({ url: '/me' }),
  authorize: ({ accessToken }) => ({ lp_token: accessToken }),
  readTokens: ({ body }) => lasting30s(/^[\w-]+(\.[\w-]*){2}$/.test(body) ? body : null),
  readRenewal: ({ headers }) => lasting30s(headers.get('x-auth-token')),
  readIdentity: ({ profile }) => ({
    user: profile,
    id: profile?.id ?? null,
    permissions: profile?.permissions,
  }),
  classify(reply) {
    if (['未登录', 'wrong account or password'].includes(reply.body)) return 'unauthenticated';
    return reply.body === '没有权限,拒绝登录' ? 'forbidden' : standardContract.classify(reply);
  },
  plainText: true,
};
