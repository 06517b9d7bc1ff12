import { HttpResponse, http } from 'msw';
import { type DialectServer, HOUR_MS, kindOf } from '../dialect-server';

export const redirect: DialectServer = {
  rules: { lifetimeMs: 24 * HOUR_MS, bindsAddress: true },
  login: {
    path: '/login',
    reply: ({ accessToken }) => Response.json({ code: 200, msg: 'Signed in', token: accessToken }),
  },
  header: { name: 'token' },
  claims: ({ id, user }) => ({ uuid: id, phone: `555-010${user.id}` }),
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
    http.get(
      server.url('/verify'),
      server.protect(({ caller }) => Response.json({ status: caller ? 'success' : 'fail' }), {
        optional: true,
      }),
    ),
  ],
};
