import { type CookieContract, standardContract } from 'ngx-bearer';

const AUTH = '/_allauth/browser/v1/auth';

/**
 * Django with django-allauth's headless routes, for `withCookieSession`. `apiUrl` is the site's root.
 * Its user has no roles until your headless adapter adds `roles`.
 */
export function djangoAllauth(): Partial<CookieContract> {
  return {
    login: (body) => ({ url: `${AUTH}/login`, body }),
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
