import type { AccountContract } from '../account-contract';

/** The mock server's routes. Spread it into a contract that differs in a few calls. */
export function standardAccount(): AccountContract {
  return {
    signUp: (body) => ({
      url: '/auth/register',
      body,
      read: (reply) => (reply.body?.code === 'confirm_email' ? 'confirm-email' : null),
    }),
    verifyEmail: '/auth/verify_email',
    resendVerification: '/auth/resend_verification',
    forgotPassword: '/auth/forgot_password',
    resetPassword: '/auth/reset_password',
    changePassword: '/auth/password',
    totp: {
      load: '/auth/totp',
      begin: '/auth/totp/begin',
      confirm: '/auth/totp/confirm',
      turnOff: '/auth/totp/turn_off',
      newRecoveryCodes: '/auth/totp/recovery_codes',
    },
  };
}
