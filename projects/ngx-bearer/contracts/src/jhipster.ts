import { type AuthContract, standardContract } from 'ngx-bearer';

/** JHipster with JWT authentication. `remember: true` gets its 30-day token, as `rememberMe` in the credentials does. */
export function jhipster(): Partial<AuthContract> {
  return {
    login: (credentials, { remember = credentials.rememberMe } = {}) => ({
      url: '/authenticate',
      body: {
        rememberMe: false,
        ...credentials,
        ...(remember !== credentials.rememberMe && { rememberMe: remember }),
      },
      remember,
    }),
    refresh: null,
    logout: null,
    profile: () => ({ url: '/account' }),
    readTokens: ({ body }) => (body?.id_token ? { accessToken: body.id_token } : null),
    readIdentity: ({ claims, profile }) => ({
      user: profile ?? claims,
      roles: profile?.authorities ?? claims?.['auth'],
    }),
    // Beside `fieldErrors`, its `detail` is a stock phrase. Its `message` is a key for translation.
    readMessage: (reply) =>
      reply.body?.fieldErrors?.[0]?.message ??
      standardContract.readMessage(
        /^error\./.test(reply.body?.message)
          ? { ...reply, body: { ...reply.body, message: undefined } }
          : reply,
      ),
    classify: (reply, call) =>
      call === 'login' && /not activated/.test(reply.body?.detail)
        ? 'unauthenticated'
        : standardContract.classify(reply),
  };
}
