import { inject } from '@angular/core';
import {
  type AnswerOptions,
  AuthApi,
  type AuthRequest,
  AuthService,
  LOGIN_CALL,
  type LoginCall,
  type OwnLoginOptions,
  type Reply,
  type ReplyArrival,
  SETTINGS,
  type TokenArrival,
  type Tokens,
  arrivalFrom,
  cleanTokens,
  tryOrUndefined,
  withoutPasswords,
} from '../../core';

/** Takes a reply out of a login that has nobody to sign in. */
class Nobody {
  constructor(readonly reply: Reply) {}
}

/** Gives a function that signs in whomever a call brings, if anybody. */
export function injectOptionalLogin(): (
  request: AuthRequest,
  options?: AnswerOptions,
) => Promise<{ reply: Reply; isSignedIn: boolean }> {
  const { contract } = inject(SETTINGS);
  const api = inject(AuthApi);
  const auth = inject(AuthService);
  const usual = inject(LOGIN_CALL);

  const withTokensIfAny = async (
    request: AuthRequest,
    credentials: unknown,
    proof?: Tokens,
  ): Promise<(TokenArrival & ReplyArrival) | Reply> => {
    const reply = await api.call('login', request, proof, { credentials });
    // A contract may take for granted that a reply has tokens, as a login's does.
    const found = tryOrUndefined(() => contract.readTokens(reply));
    if (!found?.accessToken || typeof found.accessToken !== 'string') return reply;
    const login: unknown = withoutPasswords(reply.body, credentials);
    return { ...arrivalFrom('login'), reply, login, tokens: cleanTokens(found, reply) };
  };

  const call: LoginCall = {
    async login(request, credentials, proof) {
      const result = await (usual.loginIfPossible?.(request, credentials) ??
        withTokensIfAny(request, credentials, proof));
      if ('tokens' in result) return result;
      throw new Nobody(result);
    },
  };

  return async (request, given) => {
    const options: OwnLoginOptions = { ...given, call };
    // Until then, a user who is already there would pass for a new one.
    await auth.ready();
    try {
      return { reply: await auth.loginWith(request, options), isSignedIn: true };
    } catch (error) {
      if (error instanceof Nobody) return { reply: error.reply, isSignedIn: false };
      throw error;
    }
  };
}
