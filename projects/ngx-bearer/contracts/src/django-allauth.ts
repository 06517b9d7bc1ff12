import { type CookieContract, type Wire, standardContract } from 'ngx-bearer';
import { AUTH, endSession, loginStepIn, messageOf, pendingFlow, stepUpIn } from './allauth-steps';

/** The options of `djangoAllauth`. */
export interface DjangoAllauthOptions {
  /** What the server mails to confirm an address. Its replies are the same for both. Default: `'link'`. */
  verifyEmail?: 'link' | 'code';
  /** True: a login sends its `remember`, which allauth ignores until your server has the manual's lines. */
  sendsRemember?: boolean;
  /** Say `'email'` if the server takes no username. Default: `'username'`, and a second try as an address. */
  loginBy?: 'email' | 'username';
}

/**
 * Django with django-allauth's headless routes, for `withCookieSession`. `apiUrl` is the site's root.
 * `username` is accepted for `email`. Its user has no roles until your headless adapter adds `roles`.
 */
export function djangoAllauth({
  verifyEmail = 'link',
  sendsRemember,
  loginBy = 'username',
}: DjangoAllauthOptions = {}): Partial<CookieContract> {
  return {
    login: ({ username, ...rest }, { remember } = {}) => ({
      url: `${AUTH}/login`,
      body: {
        ...(sendsRemember && { remember }),
        ...(username !== undefined && { [loginBy]: username }),
        ...rest,
      },
    }),
    retryLogin(refusal, sent) {
      // The code was right, and allauth asks whether to skip it on this browser from now on.
      if (pendingFlow(refusal)?.id === 'mfa_trust')
        return { url: `${AUTH}/2fa/trust`, body: { trust: false } };
      // Only the server knows whether it takes a username, and it may refuse a login that has both.
      const { code, param } = refusal.body?.errors?.[0] ?? {};
      const { username, ...rest }: Wire = sent.body ?? {};
      const wantsEmail = code === 'required' && param === 'email' && username && !rest.email;
      return wantsEmail ? { ...sent, body: { ...rest, email: username } } : null;
    },
    logout: endSession,
    profile: () => ({ url: `${AUTH}/session` }),
    csrf: { cookie: 'csrftoken', header: 'X-CSRFToken' },
    readIdentity: (from) =>
      standardContract.readIdentity({
        ...from,
        login: undefined,
        profile: from.profile?.data?.user,
      }),
    readMessage: (reply) =>
      reply.body?.errors?.[0]?.message ?? messageOf(reply) ?? standardContract.readMessage(reply),
    readReason: (reply) => (pendingFlow(reply) ? 'step-required' : undefined),
    readStep: (reply) => loginStepIn(reply, verifyEmail),
    readStepUp: stepUpIn,
  };
}
