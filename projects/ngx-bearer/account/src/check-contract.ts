import type { AccountContract } from './account-contract';

// Dev mode only.

const CALLS = [
  'signUp',
  'verifyEmail',
  'resendVerification',
  'forgotPassword',
  'resetPassword',
  'changePassword',
];
const TOTP_CALLS = ['load', 'begin', 'confirm', 'turnOff', 'newRecoveryCodes'];

/** Throws on the first member that is wrong, with its fix. */
export function checkAccountContract(contract: AccountContract): void {
  if (typeof contract !== 'object' || !contract)
    throw new Error('ngx-bearer: call the preset, as in provideAccount(djangoAllauthAccount()).');
  const { totp = {}, ...calls } = contract;
  checkCalls(calls, CALLS, 'an account contract');
  checkCalls(totp, TOTP_CALLS, "an account contract's totp");
}

function checkCalls(calls: object, names: string[], owner: string): void {
  for (const [name, call] of Object.entries(calls)) {
    if (!names.includes(name))
      throw new Error(
        `ngx-bearer: ${owner} has no call "${name}". Its calls are ${names.join(', ')}.`,
      );
    if (call !== undefined && typeof call !== 'function' && !(call && typeof call === 'string')) {
      throw new Error(
        `ngx-bearer: ${name} must be a path, or a function such as (body) => ({ url: '/users', body }).`,
      );
    }
  }
}
