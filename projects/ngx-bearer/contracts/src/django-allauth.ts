import { type CookieContract, type Wire, standardContract } from 'ngx-bearer';

const AUTH = '/_allauth/browser/v1/auth';

/**
 * Django with django-allauth's headless routes, for `withCookieSession`. `apiUrl` is the site's root.
 * `username` is accepted for `email`. Its user has no roles until your headless adapter adds `roles`.
 */
export function djangoAllauth(): Partial<CookieContract> {
  return {
    login: (body) => ({ url: `${AUTH}/login`, body }),
    // Only the server knows whether it takes a username, and it may refuse a login that has both.
    retryLogin(refusal, sent) {
      const { code, param } = refusal.body?.errors?.[0] ?? {};
      const { username, ...rest }: Wire = sent.body ?? {};
      const wantsEmail = code === 'required' && param === 'email' && username && !rest.email;
      return wantsEmail ? { ...sent, body: { ...rest, email: username } } : null;
    },
    logout: () => ({ url: `${AUTH}/session`, method: 'DELETE' }),
    profile: () => ({ url: `${AUTH}/session` }),
    csrf: { cookie: 'csrftoken', header: 'X-CSRFToken' },
    readIdentity: (from) =>
      standardContract.readIdentity({
        ...from,
        login: undefined,
        profile: from.profile?.data?.user,
      }),
    readMessage: (reply) => reply.body?.errors?.[0]?.message ?? standardContract.readMessage(reply),
  };
}
