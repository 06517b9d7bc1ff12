import type { AuthRequest, LoginStep, Reply, Wire } from 'ngx-bearer';

export const AUTH = '/_allauth/browser/v1/auth';

interface Flow {
  kind: string;
  method: string;
  path: string;
  field: string;
  message: string;
}

/** The flows that take a code. */
const FLOWS = /* @__PURE__ */ new Map<string, Flow>([
  [
    'mfa_authenticate',
    {
      kind: 'totp',
      method: 'totp',
      path: '/2fa/authenticate',
      field: 'code',
      message: 'Enter the code from your authenticator app.',
    },
  ],
  [
    'login_by_code',
    {
      kind: 'email-code',
      method: 'email-code',
      path: '/code/confirm',
      field: 'code',
      message: 'Enter the code that we have mailed you.',
    },
  ],
  [
    'verify_email',
    {
      kind: 'verify-email',
      method: 'email-code',
      path: '/email/verify',
      field: 'key',
      message: 'Confirm your email address with the mail that we have sent you.',
    },
  ],
  [
    'verify_phone',
    {
      kind: 'verify-phone',
      method: 'phone-code',
      path: '/phone/verify',
      field: 'code',
      message: 'Enter the code that we have sent to your phone.',
    },
  ],
]);

const METHODS = /* @__PURE__ */ new Map([
  ['totp', 'totp'],
  ['recovery_codes', 'recovery-code'],
  ['webauthn', 'passkey'],
]);

export function endSession(): AuthRequest {
  return { url: `${AUTH}/session`, method: 'DELETE' };
}

/** The flow that a login waits for. A reset by code is no part of one. */
export function pendingFlow(reply: Reply): Wire {
  const flow: Wire = flowsIn(reply).find((each) => each?.is_pending);
  const isOfLogin = flow?.id !== 'password_reset_by_code' && !reply.body?.meta?.is_authenticated;
  return isOfLogin ? flow : undefined;
}

export function messageOf(reply: Reply): string | undefined {
  return FLOWS.get(pendingFlow(reply)?.id)?.message;
}

/** A flow that is not known here becomes a step of its own name, with no answer. */
export function loginStepIn(reply: Reply, verifyEmail: 'link' | 'code'): LoginStep | null {
  const pending: Wire = pendingFlow(reply);
  if (!pending) return null;
  const flow = FLOWS.get(pending.id);
  const isByLink = flow?.kind === 'verify-email' && verifyEmail === 'link';
  if (!flow || isByLink) return { kind: `${pending.id}`.replaceAll('_', '-'), cancel: endSession };

  const methods = pending.types ? methodsOf(pending) : defaultMethodsOf(flow);
  return {
    kind: methods.includes('passkey') && !methods.includes('totp') ? 'passkey' : flow.kind,
    methods,
    answer: ({ code, recoveryCode, passkey }) =>
      passkey
        ? { url: `${AUTH}/webauthn/authenticate`, body: { credential: passkey } }
        : { url: AUTH + flow.path, body: { [flow.field]: code ?? recoveryCode } },
    cancel: endSession,
    isOver: ({ status }) => status === 401 || status === 409,
  };
}

/** A mailed code is left out, since that takes two calls. */
export function stepUpIn(reply: Reply): LoginStep | null {
  const flows = reply.body?.meta?.is_authenticated ? flowsIn(reply) : [];
  if (!flows.some((flow) => /reauthenticate/.test(flow?.id))) return null;
  const methods = flows.flatMap((flow) => {
    if (flow?.id === 'reauthenticate') return ['password'];
    return flow?.id === 'mfa_reauthenticate' ? methodsOf(flow) : [];
  });
  return {
    kind: 'confirm',
    methods,
    answer({ password, code, recoveryCode, passkey }) {
      if (passkey) return { url: `${AUTH}/webauthn/reauthenticate`, body: { credential: passkey } };
      return password === undefined
        ? { url: `${AUTH}/2fa/reauthenticate`, body: { code: code ?? recoveryCode } }
        : { url: `${AUTH}/reauthenticate`, body: { password } };
    },
  };
}

function flowsIn({ status, body }: Reply): Wire[] {
  return status === 401 && Array.isArray(body?.data?.flows) ? body.data.flows : [];
}

function methodsOf({ types = ['totp'] }: { types?: string[] }): string[] {
  return [...METHODS].filter(([type]) => types.includes(type)).map(([, method]) => method);
}

function defaultMethodsOf({ method }: Flow): string[] {
  return method === 'totp' ? ['totp', 'recovery-code'] : [method];
}
