import { Injectable, inject } from '@angular/core';
import {
  ApiScope,
  AuthApi,
  type AuthError,
  type AuthErrorCode,
  type AuthRequest,
  type Call,
  type CallOptions,
  type Reply,
  type Tokens,
  methodOf,
  newId,
} from '../../core';
import { credentialsIn } from './secrets';
import type { TraceEntry } from './trace-entry';
import { Tracer } from './tracer';

/** Reports the library's own calls. */
@Injectable()
export class TracedAuthApi extends AuthApi {
  readonly #tracer = inject(Tracer);
  readonly #scope = inject(ApiScope);

  override async call(
    call: Call,
    request: AuthRequest,
    tokens?: Tokens,
    options?: CallOptions,
  ): Promise<Reply> {
    const tracer = this.#tracer;
    if (tokens) tracer.secrets.remember(tokens);
    const credentials = credentialsIn(request);
    const path = tracer.pathOf(this.#scope.urlOf(request.url));
    const id = newId();
    const title = `${methodOf(call, request)} ${path}`;
    const report = (progress: Partial<TraceEntry>): void =>
      tracer.entries$.next({ id, kind: 'request', title, ...progress });

    report({ steps: ['sent'] });
    try {
      const reply = await super.call(call, request, tokens, options);
      report({ steps: ['sent', call === 'refresh' ? 'refreshed' : 'done'], status: reply.status });
      return reply;
    } catch (error) {
      const { code, reply } = error as AuthError;
      const status = reply?.status ?? 0;
      const why = tracer.messageIn(reply, credentials);
      // With no token, the profile is "who am I", which stands in for the refresh.
      const isRenewal = call === 'refresh' || (call === 'profile' && !tokens?.accessToken);
      const mayBeFromProxy = isRenewal && this.mayBeFromProxy(error as AuthError, call);
      const step = code === 'rejected' && !mayBeFromProxy ? 'refused' : 'failed';
      report({ steps: ['sent', step], status, why: mayBeFromProxy ? whyNotBelieved(code) : why });
      if (isRenewal && call === 'profile' && code === 'rejected') {
        const refresh = `The server says that nobody is signed in (${describeAnswer(status, why)}).`;
        tracer.noteTrouble('', { refresh });
      }
      if (call === 'refresh') {
        const outcome = code === 'rejected' ? 'was refused' : 'failed';
        const refresh = `The refresh ${outcome} (${describeAnswer(status, why)}).`;
        tracer.noteTrouble(tokens?.accessToken, { refresh });
      }
      throw error;
    }
  }
}

function whyNotBelieved(code: AuthErrorCode): string {
  return code === 'rejected'
    ? 'The answer is a web page, as a firewall would send. It is believed only the third time in a row.'
    : 'The route may be missing only during a deployment, so the refresh is tried again.';
}

export function describeAnswer(status: number, message?: string): string {
  return [status ? `HTTP ${status}` : 'no answer', message].filter(Boolean).join(', ');
}
