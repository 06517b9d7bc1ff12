import type { PageFacts } from './page-facts';

const APP = 'http://localhost:4200';

/** What points each backend's mailed links at the generated routes. */
const LINKS: Record<string, string | undefined> = {
  djangoAllauthAccount: `In settings.py:

    HEADLESS_FRONTEND_URLS = {
        "account_confirm_email": "${APP}/account/confirm-email?key={key}",
        "account_reset_password_from_key": "${APP}/account/reset-password?key={key}",
        "account_reset_password": "${APP}/account/forgot-password",
        "account_signup": "${APP}/account/sign-up",
    }
`,
  aspNetIdentityAccount: `In your IEmailSender<TUser>:

    public Task SendConfirmationLinkAsync(IdentityUser user, string email, string link) =>
        Send(email, $"${APP}/account/confirm-email{new Uri(WebUtility.HtmlDecode(link)).Query}");
    public Task SendPasswordResetCodeAsync(IdentityUser user, string email, string code) =>
        Send(email, $"${APP}/account/reset-password?email={Uri.EscapeDataString(email)}&code={code}");
`,
  laravelFortifyAccount: `In a service provider's boot():

    ResetPassword::createUrlUsing(fn ($user, $token) =>
        '${APP}/account/reset-password?' . http_build_query(['token' => $token, 'email' => $user->email]));
    VerifyEmail::createUrlUsing(function ($user) {
        $ids = ['id' => $user->getKey(), 'hash' => sha1($user->getEmailForVerification())];
        $signed = URL::temporarySignedRoute('verification.verify', now()->addHour(), $ids);
        return '${APP}/account/confirm-email?' . http_build_query($ids) . '&' . parse_url($signed, PHP_URL_QUERY);
    });
`,
  jhipsterAccount:
    'In src/main/resources/templates/mail, change /account/activate to /account/confirm-email, and /account/reset/finish to /account/reset-password.',
};

const PASSKEYS: Record<string, string | undefined> = {
  djangoAllauthPasskeys:
    'Add "webauthn" to MFA_SUPPORTED_TYPES, and set MFA_PASSKEY_LOGIN_ENABLED = True.',
  springPasskeys: 'Turn on http.webAuthn(), and add GET /webauthn/credentials.',
  own: 'Set the paths in account/passkey-contract.ts. The mock server has no passkeys.',
};

/** What is left to do on the server. */
export function serverLinesFor(
  { account, passkeys }: PageFacts,
  { hasMock }: { hasMock: boolean },
): string[] {
  const own = `They lead to /account/confirm-email and /account/reset-password, with any query that your calls want back. Set the paths of those calls in account/account.routes.ts.`;
  return [
    account && !hasMock
      ? `Point your server's mailed links at the new pages. ${LINKS[account] ?? own}`
      : [],
    passkeys ? `${PASSKEYS[passkeys]} See node_modules/ngx-bearer/docs/passkeys.md.` : [],
  ].flat();
}
