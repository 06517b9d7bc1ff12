import { HttpResponse, getResponse, http } from 'msw';
import { useMswTabs } from '../../projects/ngx-bearer/spec/msw-tabs';
import { createBackend } from '../backend/create-backend';
import { clients } from './clients';
import { BackendName } from './servers';

const JSON_LOGIN = 'application/json {"username":"editor","password":"editor"}';
const FORM = 'application/x-www-form-urlencoded';
const USER =
  '"user":{"username":"editor","roles":["editor"],"permissions":["posts.read","posts.write"],"id":2}';
const STANDARD = {
  login: `/api/auth/login ${JSON_LOGIN}`,
  granted: `{"access_token":"TOKEN","token_type":"bearer","expires_in":1800,${USER}}`,
  carrier: 'authorization: Bearer TOKEN',
  badToken: '401 {"code":"invalid_token","message":"The token has expired."}',
  noRight: '403 {"code":"insufficient_scope","message":"You lack a role that this needs."}',
  claims: 'iss aud sub iat nbf exp jti roles permissions',
};

/** Written out from each backend's description, so that client and mock can't share a mistake. */
const WIRE: Record<BackendName, Partial<typeof STANDARD>> = {
  standard: STANDARD,
  'refresh-token': {
    ...STANDARD,
    granted: `{"access_token":"TOKEN","token_type":"bearer","expires_in":1800,"refresh_token":"REFRESH",${USER}}`,
  },
  'refresh-cookie': STANDARD,
  blacklist: {
    login: `/api/auth/login ${JSON_LOGIN}`,
    granted: '{"code":0,"data":{"accessToken":"TOKEN","expireAt":TIME}}',
    carrier: 'authorization: Bearer TOKEN',
    badToken: '200 {"code":401,"message":"令牌无效或已过期"}',
    noRight: '200 {"code":401,"message":"角色不匹配"}',
    claims: 'iss exp payload',
  },
  sliding: {
    login: `/api/login ${JSON_LOGIN}`,
    granted: 'TOKEN',
    carrier: 'lp_token: TOKEN',
    badToken: '200 未登录',
    noRight: '200 没有权限,拒绝登录',
    claims: 'uid exp',
  },
  cookie: {
    login: `/api/login ${JSON_LOGIN}`,
    granted: '{"token":"TOKEN"}',
    carrier: '',
    badToken: '500 {"message":"JWT expired. Current time: DATE"}',
    noRight: '500 {"message":"你所具备的权限不足!"}',
    claims: 'jti sub authorities iat exp',
  },
  redirect: {
    login: `/api/login ${JSON_LOGIN}`,
    granted: '{"code":200,"msg":"Signed in","token":"TOKEN"}',
    carrier: 'token: TOKEN',
    badToken: '302 /api/tologin',
    claims: 'uuid phone',
  },
  redis: {
    login: `/api/login ${FORM} account=editor&password=editor`,
    granted:
      '{"code":"0","message":"登录成功","data":{"token":"TOKEN","user":{"id":2,"account":"editor"}}}',
    carrier: 'token: TOKEN',
    badToken: '200 {"code":"-1","message":"请重新登录","data":"null"}',
    claims: 'jti iat exp',
  },
  'access-token': {
    login:
      '/api/login language: en application/json {"userAccount":"editor","userPassword":"editor"}',
    granted: '{"status":"success","code":200,"token":"TOKEN"}',
    carrier: 'access-token: TOKEN language: en',
    badToken: '200 {"status":"401","msg":"Invalid token"}',
    claims: 'userAccount iat exp',
  },
  mso: {
    login: `/api/movies/person/exsit ${FORM} userName=editor&passWord=editor`,
    granted:
      '{"code":0,"data":{"person":{"id":2,"userName":"editor"},"accessToken":{"access_token":"TOKEN","token_type":"bearer","expires_in":1800}}}',
    carrier: 'authorization: mso TOKEN',
    badToken: '200',
    claims: 'unique_name iss aud nbf exp',
  },
  raw: {
    login: `/api/api/login ${JSON_LOGIN}`,
    granted: '{"code":200,"data":{"token":"TOKEN"}}',
    carrier: 'authorization: TOKEN',
    badToken: '401',
    noRight: '401 permission denied',
    claims: 'uid phone permission exp',
  },
  'single-session': {
    login: '/api/login application/json {"account":"editor","password":"editor"}',
    granted: '{"code":200,"data":"TOKEN"}',
    carrier: 'authrization: TOKEN',
    badToken: '401',
    claims: 'userUuid sub iat',
  },
  koa: {
    login: `/api/login ${JSON_LOGIN}`,
    granted: '{"code":0,"data":"editor","token":"TOKEN"}',
    carrier: 'authorization: TOKEN',
    badToken: '200 {"status":401,"message":"Please sign in"}',
    noRight: '200 {"status":401,"message":"The caller is not an administrator"}',
    claims: 'id username admin iat exp',
  },
  blog: {
    login: `/api/login ${JSON_LOGIN}`,
    granted: '{"code":200,"msg":"ok","data":"TOKEN"}',
    carrier: 'token: TOKEN',
    badToken: '200 {"code":400,"msg":"Not logged in"}',
    claims: 'userId username iat exp',
  },
};

const mask = (text: string) =>
  text
    .replace(/eyJ[\w.-]+/g, 'TOKEN')
    .replace(/[\da-f-]{36}\.[\da-f-]{36}/, 'REFRESH')
    .replace(/\d{13}/, 'TIME')
    .replace(/\d{4}-[\d-]+T[\d:.]+Z/, 'DATE')
    .replace(location.origin, '')
    .trim();

/** The headers that the library added. */
const added = ({ headers }: Request) => {
  const lines: string[] = [];
  headers.forEach(
    (value, name) =>
      /^(accept|content-|sec-|user-agent|cookie)/.test(name) || lines.push(`${name}: ${value}`),
  );
  return lines.join(' ');
};

describe('the bytes on the wire', () => {
  const apps = useMswTabs();

  for (const [name, expected] of Object.entries(WIRE) as [
    BackendName,
    Partial<typeof STANDARD>,
  ][]) {
    it(`match the examples of ${name}`, async () => {
      const { server, handlers } = createBackend(name, { apiUrl: '/api', storage: 'memory' });
      const seen: { request: Request; response: Response }[] = [];
      apps.serve(
        http.all('/api/*', async ({ request }) => {
          const response = (await getResponse(handlers, request.clone()))!;
          seen.push({ request: request.clone(), response: response.clone() });
          return new HttpResponse(response.body, response);
        }),
      );
      const replyTo = async (path: string) => {
        const { response } = seen.find(({ request }) => request.url.endsWith(path))!;
        return mask(
          `${response.status} ${response.headers.get('Location') ?? (await response.text())}`,
        );
      };

      const app = apps.open(clients[name]);
      await app.login('editor');
      const claims = app.auth.claims();
      await app.get('/api/users').catch(() => null);
      await server.expire();
      await app.get('/api/notes').catch(() => null);

      const [{ request, response }] = seen;
      expect({
        login: mask(
          [request.url, added(request), request.headers.get('Content-Type'), await request.text()]
            .filter(Boolean)
            .join(' '),
        ),
        granted: mask(await response.text()),
        carrier: mask(
          added(seen.find((exchange) => exchange.request.url.endsWith('/users'))!.request),
        ),
        badToken: await replyTo('/notes'),
        ...(expected.noRight && { noRight: await replyTo('/users') }),
        ...(claims && { claims: Object.keys(claims).join(' ') }),
      }).toEqual(expected as any);
    });
  }
});
