import type { Wire } from 'ngx-bearer';
import type { AccountContract, AccountRequest, TotpFacts } from '../account-contract';

/** Its errors are under Identity's codes, and not under fields. */
function fieldOf(code: string): string | undefined {
  if (/^(passwordMismatch|oldPasswordRequired)$/i.test(code)) return 'currentPassword';
  if (/^password/i.test(code)) return 'password';
  if (/(Email|UserName)$/.test(code)) return 'email';
  return /TwoFactor/.test(code) ? 'code' : undefined;
}

function twoFactor(body: Wire, { showsKey = false } = {}): AccountRequest<TotpFacts> {
  return {
    url: '/manage/2fa',
    body,
    fieldOf,
    read: ({ body: { isTwoFactorEnabled, sharedKey, recoveryCodes } }) => ({
      isOn: isTwoFactorEnabled,
      key: showsKey ? sharedKey : undefined,
      recoveryCodes,
    }),
  };
}

/**
 * ASP.NET Core Identity's API endpoints, with tokens or cookies. The confirmation's link carries
 * `userId` and `code`, and the reset's `email` and `code`.
 */
export function aspNetIdentityAccount(): AccountContract {
  return {
    signUp: (body) => ({
      url: '/register',
      body,
      fieldOf,
      maySignIn: false,
      read: () => 'confirm-email',
    }),
    verifyEmail: (params) => ({ url: '/confirmEmail', method: 'GET', params }),
    resendVerification: '/resendConfirmationEmail',
    forgotPassword: '/forgotPassword',
    resetPassword: ({ code, password, ...rest }) => ({
      url: '/resetPassword',
      body: { resetCode: code, newPassword: password, ...rest },
      fieldOf,
    }),
    changePassword: ({ currentPassword, password, ...rest }) => ({
      url: '/manage/info',
      body: { oldPassword: currentPassword, newPassword: password, ...rest },
      fieldOf,
      // The change ends every session of the user's, this one too.
      loginAfter: ({ body }) => ({ email: body.email, password }),
    }),
    totp: {
      load: () => twoFactor({}),
      begin: () => twoFactor({}, { showsKey: true }),
      confirm: ({ code }) =>
        twoFactor({ enable: true, twoFactorCode: code, resetRecoveryCodes: true }),
      // A new key turns the factor off, and leaves the old app without a good secret.
      turnOff: () => twoFactor({ resetSharedKey: true }),
      newRecoveryCodes: () => twoFactor({ resetRecoveryCodes: true }),
    },
  };
}
