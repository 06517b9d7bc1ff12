import { inject } from '@angular/core';
import { CookieTurns, type LoginStep, SESSION_KIND, SessionCalls, SessionState } from '../../core';

/** Gives a function that ends a step on the server, if the step has a call for that. It never rejects. */
export function injectStepEnder(): (step: LoginStep) => Promise<void> {
  const kind = inject(SESSION_KIND);
  const calls = inject(SessionCalls);
  const state = inject(SessionState);
  const turns = inject(CookieTurns);

  return async (step) => {
    // The call is often the logout, and would end the session that the cookie has by now.
    if (kind.hasAmbientProof && state.session) return;
    try {
      const request = step.cancel?.();
      if (request) await turns.inTurn('logout', () => calls.logout(request, { accessToken: '' }));
    } catch {
      // The step lapses on the server by itself.
    }
  };
}
