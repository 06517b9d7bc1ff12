import { type AuthError, type LoginStep, type Reply, tryOrUndefined } from '../../core';

const LAPSED = {
  reason: 'step-lapsed',
  serverMessage: 'That took too long, or too many tries. Sign in again.',
};
const WRONG_CODE = { reason: 'wrong-code', serverMessage: 'That code is not right.' };
/** What these say of a first step, they say of the answer once a step is open. */
const ABOUT_THE_FIRST_STEP = ['step-required', 'wrong-password'];

/** Gives the error of a refused answer its words, and the reason `step-lapsed` if the step is over. */
export function wordRefusedAnswer(error: AuthError, reply: Reply, open: LoginStep): AuthError {
  const stepsWords = tryOrUndefined(() => open.readMessage?.(reply));
  const isOver = !error.step && tryOrUndefined(() => open.isOver?.(reply));
  const hasNoWords = error.reason
    ? ABOUT_THE_FIRST_STEP.includes(error.reason)
    : !error.serverMessage && !stepsWords;
  if (isOver) Object.assign(error, LAPSED);
  else if (hasNoWords) Object.assign(error, WRONG_CODE);
  return Object.assign(error, { serverMessage: stepsWords ?? error.serverMessage });
}
