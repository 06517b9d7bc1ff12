import type { Authority, MockGrant, Presented } from '../rules/authority';
import { type MockAccess, type MockProfile, Refused } from '../rules/model';
import type { CookieJar } from './cookie-jar';
import type { MockDialect } from './dialect';
import { readFields, readHeader, withHeaders } from './http-message';

/** Joins a dialect to the rules: each method reads a request and words the reply to it. */
export class Endpoints {
  constructor(
    private readonly dialect: MockDialect,
    private readonly authority: Authority,
    private readonly jar?: CookieJar,
  ) {}

  async login(request: Request): Promise<Response> {
    const { login } = this.dialect;
    const fields = await readFields(request, login.encoding);
    const given = login.read?.(fields, request) ?? fields;
    if (given instanceof Response) return given;
    const grant = await this.authority.login(given.username, given.password, addressOf(request));
    return this.granted(request, grant);
  }

  async signUp(request: Request, taken: () => Response): Promise<Response> {
    const { login } = this.dialect;
    const { username, password } = await readFields(request, login.encoding);
    const grant = await this.authority.signUp(username, password, addressOf(request));
    return grant ? this.granted(request, grant) : taken();
  }

  async externalLogin(request: Request): Promise<Response> {
    const { login } = this.dialect;
    const { code } = await readFields(request, login.encoding);
    const grant = await this.authority.loginByCode(code, addressOf(request));
    return this.granted(request, grant);
  }

  async answerChallenge(request: Request): Promise<Response> {
    const { login } = this.dialect;
    const grant = await this.authority.answerChallenge(
      await readFields(request, login.encoding),
      addressOf(request),
    );
    return this.granted(request, grant);
  }

  async changePassword(request: Request): Promise<Response> {
    const { login } = this.dialect;
    const { current_password, new_password } = await readFields(request, login.encoding);
    const presented = await this.presented(request);
    const grant = await this.authority.changePassword(presented, current_password, new_password);
    return this.granted(request, grant);
  }

  async refresh(request: Request): Promise<Response> {
    const { login, refresh, rules } = this.dialect;
    const grant = rules?.refreshTokens
      ? await this.authority.spend(await this.#refreshToken(request))
      : await this.authority.trade(await this.presented(request));
    return this.#setCookie(request, refresh?.reply?.(grant) ?? login.reply(grant), grant);
  }

  async logout(request: Request, reply: () => Response): Promise<Response> {
    await this.authority.logout(await this.presented(request), await this.#refreshToken(request));
    return this.#setCookie(request, reply());
  }

  /** @param live - Hands over the account as it is now, not as the token has it. */
  async guarded(
    request: Request,
    access: MockAccess,
    answer: (caller: MockProfile | null) => Response | Promise<Response>,
    live?: boolean,
  ): Promise<Response> {
    const presented = await this.presented(request);
    const caller = await this.authority.admit(presented, access, live).catch((error: unknown) => {
      if (access.optional && error instanceof Refused) return null;
      throw error;
    });
    const response = await answer(caller);
    const name = this.dialect.renewalHeader;
    const renewal = name && caller && (await this.authority.slide(presented));
    return renewal
      ? withHeaders(response, {
          [name]: renewal.accessToken,
          'Access-Control-Expose-Headers': name,
        })
      : response;
  }

  async signInAs(request: Request, username: string): Promise<Response> {
    return this.granted(request, await this.authority.signInAs(username, addressOf(request)));
  }

  /** Answers as the login does. */
  granted(request: Request, grant: MockGrant): Promise<Response> {
    return this.#setCookie(request, this.dialect.login.reply(grant), grant);
  }

  async presented(request: Request): Promise<Presented> {
    const token =
      this.dialect.cookie?.holds === 'accessToken'
        ? await this.jar?.read(request)
        : readHeader(request, this.dialect);
    return { token, address: addressOf(request) };
  }

  async #refreshToken(request: Request): Promise<unknown> {
    const { cookie, login, refresh } = this.dialect;
    return cookie?.holds === 'refreshToken'
      ? this.jar?.read(request)
      : refresh?.read?.(await readFields(request, login.encoding));
  }

  async #setCookie(request: Request, response: Response, grant?: MockGrant): Promise<Response> {
    const { cookie } = this.dialect;
    return cookie && this.jar ? this.jar.write(request, response, grant?.[cookie.holds]) : response;
  }
}

function addressOf(request: Request): string {
  return request.headers.get('X-Forwarded-For') ?? '';
}
