import { type AuthCalls, AuthError, type AuthRequest, type Reply, type Wire } from 'ngx-bearer';
import type { AccountCall, AccountRequest } from './account-contract';

/** Makes the request of one of a contract's calls. A path alone gets this method. */
export function requestOf<Result>(
  name: string,
  call: AccountCall<Result> | undefined,
  fields: Wire,
  method = 'POST',
): AccountRequest<Result> {
  if (!call) {
    throw new AuthError(
      'bad-reply',
      ngDevMode &&
        `The contract has no ${name}. Give it one, as in { ${name.split('.').at(-1)}: '/path' }, and check that its provider is there.`,
    );
  }
  if (typeof call === 'string')
    return { url: call, method, body: method === 'GET' ? undefined : fields };
  const request = call(fields);
  if (typeof request?.url === 'string') return request;
  throw new AuthError(
    'bad-reply',
    ngDevMode && `The contract's ${name} must return a request, such as { url, body }.`,
  );
}

/** Makes a call that leaves the session alone. Resolves with what its `read` says, or else with the body. */
export async function sendAndRead<Result>(
  request: AccountRequest<Result>,
  calls: AuthCalls,
): Promise<Result> {
  const answer = await calls.send(request).catch((error: AuthError) => error);
  const { reply, said } = await readAnswer(request, answer, calls);
  return said ?? reply.body;
}

/** What the request's `read` says of the server's answer. It rejects with a refusal that `read` has no word on. */
export async function readAnswer<Result>(
  request: AccountRequest<Result>,
  answer: Reply | AuthError,
  calls: AuthCalls,
): Promise<{ reply: Reply; said: Result | null }> {
  const isRefused = answer instanceof Error;
  const reply = isRefused ? answer.reply : answer;
  const isStepInSuccess = isRefused && !!answer.step && !!reply && reply.status < 300;
  if (!reply || (isRefused && !isStepInSuccess && !request.alsoRead?.includes(reply.status)))
    throw answer;

  const send = (further: AuthRequest): Promise<Reply> =>
    calls
      .send({ authorized: request.authorized, ...further })
      .catch((error: AuthError) =>
        error.reply && error.code !== 'unavailable' ? error.reply : Promise.reject(error),
      );
  const said = (await request.read?.(reply, send)) ?? null;
  if (isRefused && said === null) throw answer;
  return { reply, said };
}
