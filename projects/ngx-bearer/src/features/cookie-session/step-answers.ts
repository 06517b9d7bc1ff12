import type { AuthRequest, LoginStep, Wire } from '../../core';

const steps = /* @__PURE__ */ new WeakMap<AuthRequest, LoginStep>();

/** The same step, whose answers `stepAnsweredBy` knows. */
export function noteAnswers(step?: LoginStep | null): LoginStep | null {
  if (!step?.answer) return step ?? null;
  const answer = (fields: Wire): AuthRequest => {
    const request = { ...step.answer?.(fields) } as AuthRequest;
    steps.set(request, step);
    return request;
  };
  return { ...step, answer };
}

export function stepAnsweredBy(request: AuthRequest): LoginStep | undefined {
  return steps.get(request);
}
