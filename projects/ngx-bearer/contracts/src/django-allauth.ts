import {
  type AuthRequest,
  type CookieContract,
  type Reply,
  type Wire,
  standardContract,
} from 'ngx-bearer';

const AUTH = '/_allauth/browser/v1/auth';

interface Flow {
  kind: string;
  path: string;
  field: string;
  message: string;
}

/** The flows that are steps of a login. */
const FLOWS = /* @__PURE__ */ new Map<string, Flow>([
  [
    'mfa_authenticate',
    {
      kind: 'totp',
      path: '/2fa/authenticate',
      field: 'code',
      message: 'Enter the code from your authenticator app.',
    },
  ],
  [
    'login_by_code',
    {
      kind: 'email-code',
      path: '/code/confirm',
      field: 'code',
      message: 'Enter the code that we have mailed you.',
    },
  ],
  [
    'verify_email',
    {
      kind: 'verify-email',
      path: '/email/verify',
      field: 'key',
      message: 'Confirm your email address with the mail that we have sent you.',
    },
  ],
]);

/** The options of `djangoAllauth`. */
export interface DjangoAllauthOptions {
  /** What the server mails to confirm an address. Its replies are the same for both. Default: `'link'`. */
  verifyEmail?: 'link' | 'code';
  /** True: a login sends its `remember`, which allauth ignores until your server has the manual's lines. */
  sendsRemember?: boolean;
}

/**
 * Django with django-allauth's headless routes, for `withCookieSession`. `apiUrl` is the site's root.
 * `username` is accepted for `email`. Its user has no roles until your headless adapter adds `roles`.
 */
export function djangoAllauth({
  verifyEmail = 'link',
  sendsRemember,
}: DjangoAllauthOptions = {}): Partial<CookieContract> {
  return {
    login: (credentials, { remember } = {}) => ({
      url: `${AUTH}/login`,
      body: sendsRemember ? { remember, ...credentials } : credentials,
    }),
    // Only the server knows whether it takes a username, and it may refuse a login that has both.
    retryLogin(refusal, sent) {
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
      reply.body?.errors?.[0]?.message ??
      pendingFlow(reply)?.message ??
      standardContract.readMessage(reply),
    readReason: (reply) => (pendingFlow(reply) ? 'step-required' : undefined),
    readStep(reply) {
      const flow = pendingFlow(reply);
      if (!flow) return null;
      const { kind, path, field } = flow;
      if (kind === 'verify-email' && verifyEmail === 'link') return { kind, cancel: endSession };
      return {
        kind,
        answer: ({ code, recoveryCode }) => ({
          url: AUTH + path,
          body: { [field]: code ?? recoveryCode },
        }),
        cancel: endSession,
        isOver: ({ status }) => status === 401 || status === 409,
      };
    },
  };
}

function endSession(): AuthRequest {
  return { url: `${AUTH}/session`, method: 'DELETE' };
}

function pendingFlow({ status, body }: Reply): Flow | undefined {
  const flows: Wire[] = status === 401 && Array.isArray(body?.data?.flows) ? body.data.flows : [];
  return FLOWS.get(flows.find((flow) => flow?.is_pending)?.id);
}
