import { type AuthContract, standardContract } from 'ngx-bearer';

/** RuoYi, which answers HTTP 200 to everything. Pass the captcha's `code` and `uuid` at login. */
export function ruoyi(): Partial<AuthContract> {
  return {
    login: (body) => ({ url: '/login', body }),
    refresh: null,
    logout: () => ({ url: '/logout' }),
    profile: () => ({ url: '/getInfo' }),
    readIdentity: ({ profile }) => ({
      user: profile?.user,
      id: profile?.user?.userId,
      roles: profile?.roles,
      permissions: profile?.permissions,
    }),
    classify(reply, call) {
      const code = Number(reply.body?.code);
      if (code === 401 || (code === 500 && call === 'login')) return 'unauthenticated';
      if (code === 403) return 'forbidden';
      // On the app's own routes, 500 is any business error and the app's to read.
      if (code === 500 && call === 'profile') return 'unavailable';
      return standardContract.classify(reply);
    },
    isRefusal: ({ body }) => Number(body?.code) >= 500,
    grants: (held, wanted, kind) =>
      held === wanted || held === (kind === 'role' ? 'admin' : '*:*:*'),
  };
}
