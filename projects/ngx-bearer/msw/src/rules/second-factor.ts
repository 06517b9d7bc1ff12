import type { ServerState } from './server-state';

const CHALLENGE_MS = 300_000;
const MAX_TRIES = 5;
const RECOVERY_CODE = 'recovery';

/** Thrown in place of a grant, and turned into a reply by the dialect. */
export class CodeWanted extends Error {
  constructor(
    readonly reason: 'required' | 'wrong' | 'lapsed',
    readonly challenge?: string,
  ) {
    super(reason);
  }
}

/** For a user whose password was right: throws if a code must follow. */
export function demandCode(state: ServerState, username: string): void {
  if (!state.codes?.has(username) && !state.authenticators?.get(username)?.isOn) return;
  const challenge = crypto.randomUUID();
  (state.challenges ??= new Map()).set(challenge, {
    username,
    endsAt: Date.now() + CHALLENGE_MS,
    triesLeft: MAX_TRIES,
  });
  throw new CodeWanted('required', challenge);
}

/** The user whom this answer signs in. A challenge works once. */
export function checkCode(
  state: ServerState,
  { challenge, code, recoveryCode }: Readonly<Record<string, unknown>>,
  { isFromApp }: { isFromApp: boolean },
): string {
  const open = state.challenges?.get(`${challenge}`);
  if (!open || Date.now() >= open.endsAt || open.triesLeft-- <= 0) throw new CodeWanted('lapsed');
  const fixed = state.codes?.get(open.username);
  const isFixed =
    fixed !== undefined && (recoveryCode === RECOVERY_CODE || (!!code && code === fixed));
  const isRight = isFixed || isFromApp || spendRecoveryCode(state, open.username, recoveryCode);
  if (!isRight) throw new CodeWanted('wrong');
  state.challenges?.delete(`${challenge}`);
  return open.username;
}

/** Whether this is one of the user's recovery codes. Each works once. */
export function spendRecoveryCode(state: ServerState, username: string, code: unknown): boolean {
  const codes = state.authenticators?.get(username)?.recoveryCodes ?? [];
  const at = codes.indexOf(`${code}`);
  return at >= 0 && codes.splice(at, 1).length > 0;
}
