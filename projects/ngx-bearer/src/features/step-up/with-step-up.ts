import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { concatMap, defer, dematerialize, firstValueFrom, materialize, of } from 'rxjs';
import {
  type AuthContract,
  AuthError,
  type AuthFeature,
  CALL_WRAPPER,
  type CallWrapper,
  Page,
  READ_SETTINGS,
  REQUEST_WRAPPERS,
  type Reply,
  type RequestWrapper,
  SETTINGS,
  demand,
  toHttpError,
  toReply,
  tryOrUndefined,
} from '../../core';
import { StepUp } from './step-up';
import { StepUpQuestion } from './step-up-question';

/**
 * Holds a request that the server refuses until the user confirms who they are, and sends it again
 * once they have. The contract's `readStepUp` finds such a demand, and `injectStepUp` shows it.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/' }, withCookieSession(laravelSanctum()), withStepUp())
 * ```
 */
export function withStepUp(): AuthFeature {
  const readSettings = (): unknown => {
    const settings = inject(READ_SETTINGS)();
    return { ...settings, contract: withDemands(settings.contract) };
  };
  return {
    providers: [
      StepUp,
      { provide: StepUpQuestion, useExisting: StepUp },
      // Not `ADJUST_CONFIG`, since another feature may give the contract after this one.
      { provide: SETTINGS, useFactory: readSettings },
      { provide: REQUEST_WRAPPERS, useFactory: holdRequests, multi: true },
      { provide: CALL_WRAPPER, useFactory: holdCalls },
    ],
  };
}

/** A demand is a "no" to that call, and says nothing of the session, whatever its status. */
function withDemands(contract: AuthContract): AuthContract {
  if (ngDevMode) demand(contract.readStepUp, 'withStepUp() needs a contract that has readStepUp.');
  const isDemand = (reply: Reply): boolean => !!tryOrUndefined(() => contract.readStepUp?.(reply));
  return {
    ...contract,
    classify: (reply, call) =>
      call === 'api' && isDemand(reply) ? null : contract.classify(reply, call),
    isRefusal: (reply) => isDemand(reply) || !!contract.isRefusal?.(reply),
  };
}

function holdRequests(): RequestWrapper {
  const stepUp = inject(StepUp);
  const page = inject(Page);
  return (sending$, request) =>
    defer(() => {
      const attempt = stepUp.attempt();
      return sending$.pipe(
        materialize(),
        concatMap((notice) => {
          const asItIs$ = of(notice).pipe(dematerialize());
          const answer: unknown = notice.error ?? notice.value;
          const isAnswer = answer instanceof HttpResponse || answer instanceof HttpErrorResponse;
          const step = isAnswer && stepUp.demandIn(toReply(answer));
          if (!step) return asItIs$;
          return stepUp.hold(step, attempt).pipe(
            concatMap((release) => {
              if (release === 'user-left') throw toHttpError(new AuthError('no-session'), request);
              return release === 'give-up' ? asItIs$ : page.inContext(() => sending$);
            }),
          );
        }),
      );
    });
}

function holdCalls(): CallWrapper {
  const stepUp = inject(StepUp);
  return (send) => {
    const attempt = stepUp.attempt();
    return send().catch(async (error: AuthError) => {
      const step = stepUp.demandIn(error.reply);
      const release = step ? await firstValueFrom(stepUp.hold(step, attempt)) : 'give-up';
      if (release === 'send-again') return send();
      throw release === 'give-up' ? error : new AuthError('no-session');
    });
  };
}
