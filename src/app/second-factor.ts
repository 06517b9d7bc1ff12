import type { LoginStep, Reply } from 'ngx-bearer';

/** How the standard backends ask for a code. */
export function readStep({ body }: Reply): LoginStep | null {
  if (body?.code !== 'code_required') return null;
  return {
    kind: 'totp',
    answer: (fields) => ({ url: '/auth/code', body: { ...fields, challenge: body.challenge } }),
    isOver: (refusal) => refusal.body?.code === 'code_lapsed',
  };
}
