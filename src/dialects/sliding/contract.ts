import { type AuthContract, type Tokens, standardContract } from 'ngx-bearer';

// A token is one word, and a refusal is several.
const asTokens = (text: unknown): Tokens | null =>
  typeof text === 'string' && /^[\w.-]+$/.test(text) ? { accessToken: text, expiresIn: 30 } : null;

export const sliding: Partial<AuthContract> = {
  login: (body) => ({ url: '/login', body }),
  refresh: null,
  logout: null,
  profile: () => ({ url: '/me' }),
  authorize: ({ accessToken }) => ({ lp_token: accessToken }),
  readTokens: ({ body }) => asTokens(body),
  readRenewal: ({ headers }) => asTokens(headers.get('x-auth-token')),
  classify(reply) {
    if (['not signed in', 'wrong account or password'].includes(reply.body))
      return 'unauthenticated';
    return reply.body === 'no permission' ? 'forbidden' : standardContract.classify(reply);
  },
  plainText: true,
};
