import { AuthError, type Reply } from 'ngx-bearer';
import type { AccountContract, AccountRequest } from '../account-contract';

/** Its problems name their field only in their `type`. */
const PROBLEMS = [
  ['login-already-used', 'username'],
  ['email-already-used', 'email'],
  ['invalid-password', 'password'],
];

/** Turns such a problem into an error of that field. */
function withProblems(passwordField = 'password'): Partial<AccountRequest> {
  const refuse = (reply: Reply): null => {
    const { type, title, detail } = reply.body ?? {};
    const field = PROBLEMS.find(([end]) => `${type}`.endsWith(end))?.[1];
    if (!field) return null;
    // Its title is often the status's name, and its detail may be an exception as text.
    const isForPeople = (text?: string): boolean => !!text && !/^(400 |Bad Request$)/.test(text);
    const message: string = [detail, title].find(isForPeople) ?? 'This is not accepted.';
    const body = { ...reply.body, fieldErrors: [{ field, message }] };
    throw new AuthError('rejected', null, { reply: { ...reply, body }, serverMessage: message });
  };
  const names: Record<string, string | undefined> = { login: 'username', password: passwordField };
  return { alsoRead: [400], read: refuse, fieldOf: (name) => names[name] };
}

/** JHipster's account routes. Its links carry `key`. Signing up again takes the place of a resend. */
export function jhipsterAccount(): AccountContract {
  return {
    signUp({ username, ...rest }) {
      const problems = withProblems();
      return {
        url: '/register',
        body: { login: username, langKey: 'en', ...rest },
        maySignIn: false,
        ...problems,
        read: (reply, send) =>
          reply.status < 300 ? 'confirm-email' : (problems.read?.(reply, send) ?? null),
      };
    },
    verifyEmail: ({ key }) => ({ url: '/activate', method: 'GET', params: { key } }),
    forgotPassword: ({ email }) => ({ url: '/account/reset-password/init', body: email }),
    resetPassword: ({ password, ...rest }) => ({
      url: '/account/reset-password/finish',
      body: { newPassword: password, ...rest },
      ...withProblems(),
    }),
    // It has one answer for a wrong old password and a bad new one, and the first is likelier.
    changePassword: ({ password, ...rest }) => ({
      url: '/account/change-password',
      body: { newPassword: password, ...rest },
      ...withProblems('currentPassword'),
    }),
  };
}
