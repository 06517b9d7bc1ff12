import { HttpResponse, http } from 'msw';
import { type DialectServer, HOUR_MS, kindOf } from '../dialect-server';

export const redirect: DialectServer = {
  rules: { lifetimeMs: 24 * HOUR_MS, bindsAddress: true, sharedToken: true },
  login: {
    path: '/login',
    reply: ({ accessToken }) => Response.json({ code: 200, msg: 'Signed in', token: accessToken }),
  },
  header: { name: 'token' },
  claims: () => ({ uuid: '00000000-0000-4000-8000-000000000001', phone: '555-0100' }),
  refuse(reason, _, apiUrl) {
    if (kindOf(reason) === 'login')
      return Response.json({ code: 400, msg: 'Wrong account or password' });
    return reason === 'fault'
      ? new Response(null, { status: 500 })
      : HttpResponse.redirect(`${apiUrl}/tologin`, 302);
  },
  routes: (server) => [
    http.get(server.url('/tologin'), () =>
      HttpResponse.html('<!doctype html><title>Sign in</title><h1>Sign in</h1>'),
    ),
    http.get(server.url('/verify'), ({ request, params }) => {
      const verify = server.protect(
        ({ caller }) => Response.json({ status: caller ? 'success' : 'fail' }),
        { optional: true },
      );
      // The query names the token and the address. Without one, the caller's own are checked.
      const query = new URL(request.url).searchParams;
      const headers = {
        token: query.get('token') ?? '',
        'X-Forwarded-For': query.get('currentIp') ?? '',
      };
      return verify({
        request: query.has('token') ? new Request(request.url, { headers }) : request,
        params,
      });
    }),
  ],
};
