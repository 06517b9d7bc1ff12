import { type HttpRequest } from '@angular/common/http';
import { type InMemoryDbService, type RequestInfo } from 'angular-in-memory-web-api';

const MENUS: Record<string, string[]> = { admin: ['Articles', 'Users'], editor: ['Articles'] };

/** An API with no prefix, as admin templates ship it. A token is `<user>.<time of issue>`. */
export class InMemoryApi implements InMemoryDbService {
  createDb() {
    return {};
  }

  get(info: RequestInfo) {
    if (info.url !== '/menu') return undefined;
    const user = callerOf(info);
    return user ? reply(info, 200, MENUS[user]) : reply(info, 401);
  }

  post(info: RequestInfo) {
    const { password, refresh_token } = info.utils.getJsonBody(info.req) ?? {};
    if (info.url === '/auth/logout') return reply(info, 200);
    if (info.url === '/articles') return reply(info, callerOf(info) ? 201 : 401);
    const name: string = password ?? refresh_token?.replace('renew.', '');
    if (!MENUS[name]) return reply(info, 422, { message: 'Wrong password' });
    const user = { id: name, name, roles: ['editor'] };
    return reply(info, 200, {
      token: `${name}.${Date.now()}`,
      refresh_token: `renew.${name}`,
      user,
    });
  }
}

/** A test expires all tokens up to a time by putting that time in localStorage. */
function callerOf({ req }: RequestInfo) {
  const header = (req as HttpRequest<unknown>).headers.get('Authorization') ?? '';
  const [, user, issuedAt] = /^Bearer (\w+)\.(\d+)$/.exec(header) ?? [];
  return Number(issuedAt) > Number(localStorage.getItem('expiredUpTo')) ? user : undefined;
}

function reply({ utils, url, headers }: RequestInfo, status: number, body: object = {}) {
  const content = status < 300 ? { body } : { error: body };
  return utils.createResponse$(() => ({ status, url, headers, ...content }));
}
