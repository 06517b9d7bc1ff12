import { type AuthContract, standardContract } from 'ngx-bearer';

const ROLE_CLAIM = 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role';

/** ASP.NET Core Identity's API endpoints (`MapIdentityApi`). `username` is accepted for `email`. */
export function aspNetIdentity(): Partial<AuthContract> {
  return {
    login: ({ username, ...rest }) => ({ url: '/login', body: { email: username, ...rest } }),
    refresh: ({ refreshToken }) => ({ url: '/refresh', body: { refreshToken } }),
    logout: null,
    profile: () => ({ url: '/manage/info' }),
    readIdentity(from) {
      const identity = standardContract.readIdentity(from);
      return { ...identity, roles: identity.roles ?? from.claims?.[ROLE_CLAIM] };
    },
  };
}
