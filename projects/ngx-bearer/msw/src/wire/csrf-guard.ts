import type { MockCall } from '../rules/model';
import { cookieIn } from './cookie-jar';
import type { MockDialect } from './dialect';

/** A double-submit check. In a browser the handlers run in the page, so they use its cookies directly. */
export class CsrfGuard {
  constructor(
    private readonly rule: NonNullable<MockDialect['csrf']>,
    private readonly inBrowser: boolean,
  ) {}

  /** The answer to a write that lacks the token, if this is one. */
  refusalOf(request: Request): Response | undefined {
    const token = this.#tokenOf(request);
    const isAllowed =
      ['GET', 'HEAD'].includes(request.method) ||
      (token && request.headers.get(this.rule.header) === token);
    return isAllowed ? undefined : this.rule.refuse();
  }

  withCookie(request: Request, response: Response, call: MockCall): Response {
    const changesUser = response.ok && (call === 'login' || call === 'logout');
    if (!response.status || (this.#tokenOf(request) && !changesUser)) return response;
    const cookie = `${this.rule.cookie}=${crypto.randomUUID()}; Path=/; SameSite=Lax`;
    if (this.inBrowser) {
      document.cookie = cookie;
      return response;
    }
    const copy = new Response(response.body, response);
    copy.headers.append('Set-Cookie', cookie);
    return copy;
  }

  #tokenOf(request: Request): string | undefined {
    return cookieIn(
      this.inBrowser ? document.cookie : request.headers.get('Cookie'),
      this.rule.cookie,
    );
  }
}
