import { HttpResponse, http } from 'msw';
import { type DialectServer, kindOf, seconds } from '../dialect-server';

export const raw: DialectServer = {
  login: {
    path: '/api/login',
    reply: ({ accessToken }) => Response.json({ code: 200, data: { token: accessToken } }),
  },
  header: { name: 'Authorization' },
  claims: ({ user, expiresAt }) => ({
    uid: user.id,
    phone: `555-010${user.id}`,
    permission: ['editor', 'admin'].filter((role) => user.roles.includes(role)).length,
    exp: seconds(expiresAt),
  }),
  refuse(reason) {
    const kind = kindOf(reason);
    if (kind === 'login')
      return Response.json({ code: 400, message: 'Wrong account or password' }, { status: 400 });
    if (kind === 'right') return HttpResponse.text('permission denied', { status: 401 });
    return new Response(null, { status: kind === 'fault' ? 500 : 401 });
  },
  routes: (server) => [http.options(server.url('/*'), () => new Response(null, { status: 200 }))],
};
