import { inject } from '@angular/core';
import {
  AuthApi,
  AuthError,
  type AuthRequest,
  CALL_TRANSPORT,
  CALL_WRAPPER,
  CurrentUser,
  Renewer,
  type Reply,
  TokenSource,
  UPDATE_CALLS,
} from '../../core';

/** Gives a function that makes a call and saves nothing. */
export function injectPlainCall(): (request: AuthRequest) => Promise<Reply> {
  const api = inject(AuthApi);
  const user = inject(CurrentUser);
  const tokens = inject(TokenSource);
  const renewer = inject(Renewer);
  const updates = inject(UPDATE_CALLS);
  const transport = inject(CALL_TRANSPORT, { optional: true })?.('api');
  const wrap = inject(CALL_WRAPPER, { optional: true });

  const sendAsAnybody = async (request: AuthRequest): Promise<Reply> => {
    await updates.beforeUpdate?.();
    return api.call('api', request, undefined, { transport });
  };

  const sendAsUser = async (request: AuthRequest): Promise<Reply> => {
    const wasReplaced = user.watchForAnother();
    const session = await tokens.whenSendable();
    if (!session || wasReplaced()) throw new AuthError('no-session');
    // A call that was made during the restore gets its owner here.
    const isReplaced = user.watchForAnother();
    await updates.beforeUpdate?.();
    if (isReplaced()) throw new AuthError('no-session');
    const calling = api.call('api', request, session.tokens, { transport });
    // A 401 may be about the token, or about a mistyped code. After a renewal, the next try tells.
    await calling
      .catch((error: unknown) => api.refusalIn(error, 'api') && renewer.renew(session))
      .catch(() => undefined);
    if (isReplaced()) throw new AuthError('no-session');
    return calling;
  };

  return (request) => {
    const send = (): Promise<Reply> => (request.authorized ? sendAsUser : sendAsAnybody)(request);
    return wrap?.(send) ?? send();
  };
}
