import { inject } from '@angular/core';
import type { Observable } from 'rxjs';
import {
  AuthApi,
  type AuthFeature,
  type FeatureChange,
  GuardRunner,
  ON_START,
  RequestSender,
  SESSION_KIND,
  SETTINGS,
  SessionState,
  SharedRecord,
  MASK_IN_TRACE,
  TRACE,
  TokenSource,
  newId,
} from '../../core';
import type { TraceEntry } from './trace-entry';
import { TracedAuthApi } from './traced-calls';
import { TracedGuardRunner } from './traced-guards';
import { TracedRequestSender, TracedTokenSource } from './traced-requests';
import { TracedSession } from './traced-session';
import { TracedRecord } from './traced-store';
import { Tracer } from './tracer';

/** What `withTracing` hands to its listener. */
export interface AuthTrace {
  /** This tab's entries. One may come while a template is being checked. */
  readonly entries$: Observable<TraceEntry>;
  readonly storageKey: string;
  /** Reactive: whether the token will be renewed before it expires, with no request to cause it. */
  renewsAhead(): boolean;
  /** Reactive: whether the backend has a way to renew the token. */
  canRenew(): boolean;
  /** A value as JSON, with its tokens and passwords masked. */
  toMaskedJson(value: unknown): string;
  /** Makes the library take the token for expired. The server is not told. */
  expireToken(): Promise<void>;
}

/**
 * Reports requests, guards' refusals and sign-outs, each with its cause. The devtools are built on it.
 *
 * @param listen - Runs once in the browser, before the stored session is read. It may call
 *   `inject()`, but `AuthService` is not there yet.
 *
 * @example
 * ```ts
 * withTracing(({ entries$ }) => entries$.subscribe(({ title, why }) => console.debug(title, why)))
 * ```
 */
export function withTracing(listen: (trace: AuthTrace) => void): AuthFeature {
  return {
    // As subclasses, these cost an app that does not trace neither a byte nor a branch.
    providers: [
      {
        provide: MASK_IN_TRACE,
        useFactory:
          ({ secrets }: Tracer) =>
          (value: string) =>
            secrets.rememberLinkValue(value),
        deps: [Tracer],
      },
      Tracer,
      { provide: SharedRecord, useClass: TracedRecord },
      { provide: AuthApi, useClass: TracedAuthApi },
      { provide: RequestSender, useClass: TracedRequestSender },
      { provide: TokenSource, useClass: TracedTokenSource },
      { provide: GuardRunner, useClass: TracedGuardRunner },
      { provide: TRACE, useFactory: noteWriter },
      { provide: ON_START, useClass: TracedSession, multi: true },
      { provide: ON_START, useFactory: () => listen(createTrace()), multi: true },
    ],
  };
}

function noteWriter(): (title: string, why: string) => void {
  const { entries$ } = inject(Tracer);
  return (title, why) => entries$.next({ id: newId(), kind: 'request', title, why });
}

const expireToken: FeatureChange = (record) => ({ ...record, expiresAt: 0 });

function createTrace(): AuthTrace {
  const { storageKey, renewal } = inject(SETTINGS);
  const kind = inject(SESSION_KIND);
  const state = inject(SessionState);
  const { entries$, secrets } = inject(Tracer);
  const canRenew = (): boolean => {
    const { session } = state.state();
    return !!session && kind.renewable(session) !== 'never';
  };
  return {
    entries$: entries$.asObservable(),
    storageKey,
    canRenew,
    renewsAhead: () => renewal === 'ahead' && canRenew(),
    toMaskedJson: (value) => secrets.toJson(value),
    async expireToken() {
      const { session } = state;
      if (session) await state.dispatch(session, { type: 'feature', change: expireToken });
    },
  };
}
