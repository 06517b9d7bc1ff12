import { InjectionToken } from '@angular/core';
import {
  type AuthContract,
  type AuthRequest,
  type Identity,
  type IdentitySources,
  type Reply,
  type Tokens,
  type Wire,
  isHtml,
  isObject,
  standardContract,
} from '../../core';
import { warnIfRememberIsIgnored } from './dev-warnings';
import { isNobody } from './is-nobody';
import { noteAnswers } from './step-answers';

/** Everything that differs between backends that keep a cookie session. */
export interface CookieContract extends Pick<
  AuthContract,
  'readMessage' | 'readReason' | 'readStep' | 'readStepUp' | 'isRefusal' | 'classify' | 'grants'
> {
  /** Default: `POST /auth/login`, with the credentials as JSON. */
  login(credentials: Wire, options?: { remember?: boolean }): AuthRequest;
  /** Another form of a login that the server has refused unread. It is sent once. */
  retryLogin?(refusal: Reply, sent: AuthRequest): AuthRequest | null;
  /** Added to each request under `apiUrl` that lacks them. */
  headers?: Record<string, string>;
  /** Default: `POST /auth/logout`. */
  logout(): AuthRequest;
  /** "Who am I". Default: `GET /auth/me`. */
  profile(): AuthRequest;
  /** Reads the reply of "who am I", which is `profile`. A `user` of `null` is nobody. */
  readIdentity(from: IdentitySources): Identity;
  /** Default: the cookie `XSRF-TOKEN`, sent as `X-XSRF-TOKEN`. `null`: the backend wants no token. */
  csrf: null | {
    header: string;
    /** Read at each request. */
    cookie?: string;
    /** A GET that sets that cookie, or answers with the token. */
    url?: string;
    /** Finds the token in that answer. */
    read?(reply: Reply): string;
    /** The statuses that may mean a stale token, after which a write goes once more. Default: 403 and 419. */
    retryOn?: readonly number[];
  };
}

/** The stored format has tokens. */
export const NO_TOKENS: Tokens = { accessToken: '', expiresIn: null };

export const COOKIE_CONTRACT = new InjectionToken<CookieContract>(
  ngDevMode ? 'withCookieSession()' : '',
);

/** Lays the app's contract over the default one. */
export function completeContract(own: Partial<CookieContract>): CookieContract {
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return {
    login: standardContract.login,
    logout: () => ({ url: '/auth/logout' }),
    profile: () => ({ url: '/auth/me' }),
    csrf: { cookie: 'XSRF-TOKEN', header: 'X-XSRF-TOKEN' },
    readIdentity: standardContract.readIdentity,
    readMessage: standardContract.readMessage,
    classify: standardContract.classify,
    grants: standardContract.grants,
    ...Object.fromEntries(given),
  };
}

/** A refusal that may be about the session, a right or the CSRF token. Backends use these for all three. */
export function isAmbiguousRefusal(status: number): boolean {
  return status === 401 || status === 403 || status === 419;
}

/** The core's contract, which has no token and no refresh. Its profile is "who am I". */
export function toAuthContract(contract: CookieContract): Partial<AuthContract> {
  const { login, logout, profile, readIdentity, readMessage, readReason, grants } = contract;
  const saysNobody = (reply: Reply): boolean => {
    const { status, body } = reply;
    // A firewall's page is no word on the session.
    if (isAmbiguousRefusal(status)) return status === 401 || !isHtml(reply);
    if (status >= 300 || typeof body === 'string') return false;
    return (
      !isObject(body) ||
      isNobody(contract.readIdentity({ claims: null, login: undefined, profile: body }).user, body)
    );
  };
  return {
    login(credentials, options) {
      if (ngDevMode && options?.remember === false) warnIfRememberIsIgnored(login, credentials);
      return login(credentials, options);
    },
    logout,
    profile,
    readIdentity,
    readMessage,
    readReason,
    readStep:
      contract.readStep &&
      ((reply, credentials) => noteAnswers(contract.readStep?.(reply, credentials))),
    readStepUp: contract.readStepUp,
    isRefusal: contract.isRefusal,
    grants,
    refresh: null,
    authorize: () => ({}),
    readTokens: () => null,
    withCredentials: true,
    classify(reply, call) {
      const verdict = contract.classify(reply, call === 'refresh' ? 'profile' : call);
      const isAboutSession = isAmbiguousRefusal(reply.status);
      // Only "who am I" can say that a 403 or a 419 is about the session.
      const isUnproved = verdict === 'unauthenticated' && isAboutSession && reply.status !== 401;
      if (call === 'api') return isUnproved ? null : verdict;
      if (call === 'login' || verdict === 'unavailable') return verdict;
      return (call === 'logout' ? isAboutSession : saysNobody(reply)) ? 'unauthenticated' : verdict;
    },
  };
}
