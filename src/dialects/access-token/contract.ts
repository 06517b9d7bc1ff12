import { type AuthContract, standardContract } from 'ngx-bearer';

export const accessToken: Partial<AuthContract> = {
  login: ({ username, password }) => ({
    url: '/login',
    body: { userAccount: username, userPassword: password },
    headers: { language: 'en' },
  }),
  refresh: null,
  logout: null,
  // The profile holds the roles, and `canMatch` guards turn them into routes.
  profile: () => ({ url: '/user/info' }),
  authorize: ({ accessToken }) => ({ 'Access-Token': accessToken, language: 'en' }),
  readIdentity: ({ claims, profile }) => ({
    user: profile,
    id: claims?.['userAccount'],
    roles: profile?.roles,
  }),
  classify(reply, call) {
    const { status, code } = reply.body ?? {};
    if (call === 'login' && status === 'fail')
      return Number(code) === 400 ? 'unavailable' : 'unauthenticated';
    if (Number(status) === 401) return 'unauthenticated';
    return Number(status) === 500 ? 'unavailable' : standardContract.classify(reply);
  },
};
