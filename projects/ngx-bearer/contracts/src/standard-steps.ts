import type { AuthContract } from 'ngx-bearer';

/** The mock server's second factor and step-up. It fits `contract` and `withCookieSession` alike. */
export function standardSteps(): Pick<AuthContract, 'readStep' | 'readStepUp'> {
  return {
    readStep({ body }) {
      if (body?.code !== 'code_required') return null;
      return {
        kind: 'totp',
        methods: ['totp', 'recovery-code'],
        answer: (fields) => ({ url: '/auth/code', body: { ...fields, challenge: body.challenge } }),
        isOver: (refusal) => refusal.body?.code === 'code_lapsed',
      };
    },
    readStepUp({ body }) {
      if (body?.code !== 'step_up_required') return null;
      return {
        kind: 'confirm',
        methods: body.methods,
        answer: (fields) => ({ url: '/auth/confirm', body: fields }),
      };
    },
  };
}
