import { type AuthContract, type Reply, standardContract } from 'ngx-bearer';

/**
 * Django REST framework with SimpleJWT, with or without rotation. Its JWT has no roles: add a
 * `profile`, or a `roles` claim on the server.
 */
export function simpleJwt(): Partial<AuthContract> {
  return {
    login: (body) => ({ url: '/token/', body }),
    refresh: ({ refreshToken }) => ({ url: '/token/refresh/', body: { refresh: refreshToken } }),
    logout: ({ refreshToken }) => ({
      url: '/token/blacklist/',
      body: { refresh: refreshToken },
      authorized: false,
    }),
    readTokens: ({ body }) =>
      body?.access ? { accessToken: body.access, refreshToken: body.refresh } : null,
    readMessage: (reply) =>
      standardContract.readMessage(reply) ??
      // A blank field is reported under that field's name.
      Object.values<unknown>(reply.body ?? {}).find(Array.isArray)?.[0],
    // With session authentication listed first, a bad token gets 403.
    classify: (reply) =>
      reply.status === 403 && (reply.body?.code === 'token_not_valid' || isAboutAccount(reply))
        ? 'unauthenticated'
        : standardContract.classify(reply),
    // The refresh route may not look at the account, and would hand out tokens for ever.
    endsSession: isAboutAccount,
    readIdentity: (from) => ({
      ...standardContract.readIdentity(from),
      id: from.claims?.['user_id'],
    }),
  };
}

function isAboutAccount({ body }: Reply): boolean {
  return ['user_inactive', 'user_not_found', 'password_changed'].includes(body?.code);
}
