import { type ExternalLoginOptions } from 'ngx-bearer';

const byLink: ExternalLoginOptions['start'] = ({ provider, callbackUrl }) => ({
  url: `/auth/start/${provider}`,
  params: { redirect_uri: callbackUrl },
});

/** How each backend of the tests is asked for an external login. */
export const EXTERNAL_LOGINS: Record<string, ExternalLoginOptions> = {
  allauth: {
    start: ({ provider, callbackUrl, csrfToken }) => ({
      url: '/_allauth/browser/v1/auth/provider/redirect',
      form: {
        provider,
        process: 'login',
        callback_url: callbackUrl,
        csrfmiddlewaretoken: csrfToken ?? '',
      },
    }),
  },
  token: { start: byLink },
  cookie: { start: byLink },
  code: { start: byLink, finish: ({ code }) => ({ url: '/auth/exchange', body: { code } }) },
};
