import { type Wire, injectAuthCalls } from 'ngx-bearer';
import type { AccountCall } from './account-contract';
import { requestOf, sendAndRead } from './account-request';

/** How a call goes where its contract is silent. */
export interface AccountCallDefaults {
  /** For dev mode's messages. */
  name: string;
  /** Of a path alone. Default: `POST`. */
  method?: string;
  authorized?: boolean;
}

/**
 * Gives a function that makes any `AccountCall`, and leaves the session alone. It resolves with what
 * `read` says, or else with the body. Call it in an injection context.
 */
export function injectAccountCall(): <Result>(
  call: AccountCall<Result> | undefined,
  fields: Wire,
  defaults: AccountCallDefaults,
) => Promise<Result> {
  const calls = injectAuthCalls();
  return async (call, fields, { name, method, authorized }) => {
    const request = { authorized, ...requestOf(name, call, fields, method) };
    return sendAndRead(request, calls);
  };
}
