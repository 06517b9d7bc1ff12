import { HttpRequest } from '@angular/common/http';
import { LOGIN, LOGOUT, REFRESH, jwt } from './grants';
import { SetUp } from './set-ups';

export const LIFETIME_MS = 100_000;
export const PASSWORD = 'correct horse';
export const CODE = '482913';

export interface Answer {
  status: number;
  body?: any;
  headers?: Record<string, string>;
  /** The new value of the HttpOnly cookie. An empty one removes it. */
  cookie?: string;
  /** Whom the server took the caller for. */
  caller?: string;
  signIn?: object;
  /** The roles that it tells of. */
  roles?: string[];
}

interface SignIn {
  user: string;
  /** The one refresh token that is still good. */
  proof?: string;
  isRevoked?: boolean;
  /** A step-up has been answered, which is good for one request. */
  isProved?: boolean;
}

/**
 * A backend that does the client no favours. A refresh token works once, the profile may be cached,
 * the logout wants a good access token, and a reply says as little of the user as the set-up allows.
 */
export class StrictServer {
  readonly roles: Record<string, string[]> = { admin: ['admin'], editor: ['editor'], viewer: [] };
  /** Every token that was handed out. */
  readonly secrets: string[] = [];
  /** How often a spent refresh token came back. Each time revokes its sign-in. */
  reuses = 0;
  private readonly signIns = new Map<string, SignIn>();
  private readonly accessTokens = new Map<string, { signIn: SignIn; expiresAt: number }>();

  constructor(private readonly setUp: SetUp) {}

  answer(request: HttpRequest<any>, cookie?: string): Answer {
    const { url, body, headers } = request;
    const path = url.replace(/^.*?\/api/, '');
    if (this.setUp.session === 'cookie session') return this.answerByCookie(request, path, cookie);
    if (path === LOGIN || path === '/code') return this.login(body);
    if (path === REFRESH) return this.refresh(cookie ?? body?.refresh_token);

    const token = this.accessTokens.get(headers.get('Authorization')?.slice(7) ?? '');
    if (!token || token.signIn.isRevoked || Date.now() >= token.expiresAt) return { status: 401 };
    return {
      caller: token.signIn.user,
      signIn: token.signIn,
      ...this.serve(path, body, token.signIn),
    };
  }

  /** Signs a user in, as the login route does, or another app on the same backend. */
  signIn(user: string): Answer {
    const answer = this.grant({ user });
    if (!this.setUp.profile) answer.body.user = this.describe(user);
    return answer;
  }

  signInOf(tokenOrCookie: string) {
    return this.accessTokens.get(tokenOrCookie)?.signIn ?? this.signIns.get(tokenOrCookie);
  }

  expireTokens() {
    this.accessTokens.forEach((token) => (token.expiresAt = 0));
  }

  revokeAll() {
    this.signIns.forEach((signIn) => (signIn.isRevoked = true));
  }

  /** Its CSRF token is tied to the sign-in, and it answers all that it refuses with 403. */
  private answerByCookie(
    { method, body, headers }: HttpRequest<any>,
    path: string,
    cookie = '',
  ): Answer {
    const found = this.signIns.get(cookie);
    const signIn = found?.isRevoked ? undefined : found;
    const token = `csrf-${signIn ? this.secrets.indexOf(cookie) : 'guest'}`;
    if (path === '/csrf') return { status: 200, body: { token } };
    if (method !== 'GET' && headers.get('X-CSRF') !== token) return { status: 403, body: {} };
    if (path === LOGIN || path === '/code') return this.login(body);
    if (!signIn) return { status: 403, body: {} };
    return { caller: signIn.user, signIn, ...this.serve(path, body, signIn) };
  }

  /** The answer to its step names the user, in place of a half-way token. */
  private login({ username, password, code }): Answer {
    if (code) return code === CODE ? this.signIn(username) : { status: 401 };
    if (password !== PASSWORD) return { status: 401 };
    if (this.setUp.loginStep) return { status: 200, body: { codeFor: username } };
    const answer = this.signIn(username);
    return { ...answer, body: { ...answer.body, password } };
  }

  private refresh(proof = ''): Answer {
    const signIn = this.signIns.get(proof);
    if (signIn && !signIn.isRevoked && signIn.proof !== proof) {
      this.reuses++;
      signIn.isRevoked = true;
    }
    return signIn && !signIn.isRevoked ? this.grant(signIn) : { status: 401 };
  }

  private serve(path: string, body: any, signIn: SignIn): Answer {
    switch (path) {
      case LOGOUT:
        signIn.isRevoked = true;
        return { status: 204, cookie: '' };
      case '/me': {
        const headers = { 'Cache-Control': 'private, max-age=60' };
        return {
          status: 200,
          body: this.describe(signIn.user),
          headers,
          roles: this.roles[signIn.user],
        };
      }
      case '/act-as':
        return this.signIn(body.username);
      case '/password':
        return { status: 200, body };
      case '/confirm':
        signIn.isProved = body.password === PASSWORD;
        return { status: signIn.isProved ? 200 : 422, body: {} };
      case '/sensitive': {
        const isDemanded = this.setUp.stepUp && !signIn.isProved;
        signIn.isProved = false;
        return isDemanded
          ? { status: 401, body: { demand: true } }
          : { status: 200, body: { owner: signIn.user } };
      }
      case '/invalid':
        return { status: 422, body: { owner: signIn.user } };
      default:
        return { status: 200, body: { owner: signIn.user } };
    }
  }

  private grant(signIn: SignIn): Answer {
    const { opaque, profile, session } = this.setUp;
    const { user } = signIn;
    const name = `secret-${this.secrets.length}-`;
    const accessToken = opaque
      ? `${name}a`
      : jwt({ jti: name, sub: user, roles: this.roles[user] });
    const proof = (signIn.proof = `${name}r`);
    this.secrets.push(accessToken, proof);
    this.signIns.set(proof, signIn);
    this.accessTokens.set(accessToken, { signIn, expiresAt: Date.now() + LIFETIME_MS });

    const body = {
      access_token: accessToken,
      expires_in: LIFETIME_MS / 1000,
      ...(opaque && !profile && { user: this.describe(user) }),
    };
    const roles = opaque && profile ? undefined : this.roles[user];
    const answer = { status: 200, caller: user, signIn, roles };
    if (session === 'cookie session') return { ...answer, body: {}, cookie: proof };
    return session === 'token'
      ? { ...answer, body: { ...body, refresh_token: proof } }
      : { ...answer, body, cookie: proof };
  }

  private describe(user: string) {
    return { id: user, roles: this.roles[user] };
  }
}
